package userfile

import (
	"bytes"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// material is a set of the things that users supply.
type material uint8

const (
	pictures material = 1 << iota
	sounds
	typefaces
	wordLists
)

func (m material) advice() string {
	switch m {
	case pictures:
		return "save it as PNG or JPEG"
	case sounds:
		return "save it as WAV (16-bit PCM)"
	case typefaces:
		return "save it as TTF or OTF"
	case wordLists:
		return "save it as UTF-8 text (.txt) with a word a line"
	}
	return ""
}

// format is a well-known kind of file, whether we read it or not.
type format struct {
	name       string // with its article
	holds      material
	extensions string   // parted by spaces
	signatures []string // how a file may start; "?" is any byte
}

// formats are tried in order, so a container comes after what it can hold.
var formats = []format{
	{"a PNG picture", pictures, ".png .apng", []string{"\x89PNG"}},
	{"a JPEG picture", pictures, ".jpg .jpeg .jfif .jpe .jif .jfi .pjpeg .pjp .mpo", []string{"\xff\xd8\xff"}},
	{"a GIF picture", pictures, ".gif", []string{"GIF87a", "GIF89a"}},
	{"a WebP picture", pictures, ".webp", []string{"RIFF????WEBP"}},
	{"a BMP picture", pictures, ".bmp .dib", []string{"BM????\x00\x00\x00\x00"}},
	{rawPhoto, pictures, ".dng .cr2 .cr3 .crw .nef .nrw .arw .orf .raf .rw2 .pef .srw",
		[]string{"II*\x00????CR", "????ftypcrx ", "FUJIFILMCCD", "IIRO\x08\x00", "IIU\x00"}},
	{tiffPicture, pictures, ".tif .tiff", []string{"II*\x00", "MM\x00*"}},
	{"a BigTIFF picture", pictures, ".btf", []string{"II+\x00", "MM\x00+"}},
	{"an AVIF picture", pictures, ".avif .avifs", []string{"????ftypavi", "????ftypmif1????avif", "????ftypmif1????mif1avif"}},
	{"a HEIC picture", pictures, ".heic .heif .hif .heics", []string{"????ftyphe", "????ftypmif1", "????ftypmsf1"}},
	{"a JPEG XL picture", pictures, ".jxl", []string{"\xff\x0a", "\x00\x00\x00\x0cJXL "}},
	{"a JPEG 2000 picture", pictures, ".jp2 .j2k .jpf .jpx", []string{"\x00\x00\x00\x0cjP  ", "\xff\x4f\xff\x51"}},
	{"a JPEG XR picture", pictures, ".jxr .wdp", []string{"II\xbc\x01"}},
	{svgDrawing, pictures, ".svg .svgz", nil},
	{"a Photoshop picture", pictures, ".psd .psb", []string{"8BPS\x00"}},
	{"a GIMP picture", pictures, ".xcf", []string{"gimp xcf "}},
	{"an icon file", pictures, ".ico .icns", []string{"\x00\x00\x01\x00?\x00???\x00", "icns\x00"}},
	{"a Netpbm picture", pictures, ".pbm .pgm .ppm .pnm .pam", []string{"P4\n", "P5\n", "P6\n"}},
	{"a TGA picture", pictures, ".tga", nil},
	{"a PCX picture", pictures, ".pcx", nil},
	{"a QOI picture", pictures, ".qoi", []string{"qoif\x00"}},
	{"an HDR picture", pictures, ".exr .hdr", []string{"v/1\x01", "#?RADIANCE"}},
	{"a Windows metafile", pictures, ".wmf .emf", []string{"\xd7\xcd\xc6\x9a"}},
	{"a DjVu document", pictures, ".djvu .djv", []string{"AT&TFORM"}},
	{"a PDF document", pictures | wordLists, ".pdf", []string{"%PDF-"}},

	{"a TrueType or OpenType font", typefaces, ".ttf .otf .ttc .otc", []string{"\x00\x01\x00\x00\x00?\x00", "\x00\x01\x00\x00\x00?\x01", "OTTO\x00", "ttcf\x00"}},
	{"a WOFF font", typefaces, ".woff", []string{"wOFF"}},
	{"a WOFF2 font", typefaces, ".woff2", []string{"wOF2"}},
	{"an EOT font", typefaces, ".eot", []string{"???????????\x00??????????????????????LP"}},
	{"a Type 1 font", typefaces, ".pfb .pfa .t1", []string{"\x80\x01????%!", "%!PS-AdobeFont", "%!FontType1"}},
	{"a bitmap font", typefaces, ".bdf .pcf .fon .fnt .psf .otb", []string{"STARTFONT ", "\x01fcp"}},
	{"a Mac font suitcase", typefaces, ".dfont .suit", nil},
	{"a font editor's file", typefaces, ".sfd .glyphs .vfb", []string{"SplineFontDB:"}},
	{"a PostScript drawing", pictures, ".eps .ps .ai", []string{"%!PS", "\xc5\xd0\xd3\xc6"}},

	{"a WAV recording", sounds, ".wav .wave", []string{"RIFF????WAVE"}},
	{"a 64-bit or big-endian WAV recording", sounds, ".rf64 .w64", []string{"RF64????WAVE", "RIFX????WAVE", "riff\x2e\x91"}},
	{"an MP3 recording", sounds, ".mp3 .mp2 .mpga", []string{"ID3\x02", "ID3\x03", "ID3\x04", "\xff\xfb", "\xff\xfa", "\xff\xf3", "\xff\xf2", "\xff\xe3"}},
	{"an AAC recording", sounds, ".aac", []string{"\xff\xf1", "\xff\xf9"}},
	{"an Ogg recording", sounds, ".ogg .oga .opus .spx", []string{"OggS\x00"}},
	{"a FLAC recording", sounds, ".flac", []string{"fLaC"}},
	{"an AIFF recording", sounds, ".aiff .aif .aifc", []string{"FORM????AIF"}},
	{"an AMR recording", sounds, ".amr", []string{"#!AMR"}},
	{"a Core Audio recording", sounds, ".caf", []string{"caff\x00\x01"}},
	{"a Sun audio recording", sounds, ".au .snd", []string{".snd\x00"}},
	{"a Windows Media recording", sounds, ".wma .asf", []string{"\x30\x26\xb2\x75"}},
	{"a WebM or Matroska recording", sounds, ".webm .weba .mka .mkv", []string{"\x1a\x45\xdf\xa3"}},
	{"an M4A recording", sounds, ".m4a .m4b .m4r", []string{"????ftypM4A"}},
	{"an MP4 recording", sounds, ".mp4 .mov .3gp .3ga", []string{"\x00\x00??ftyp"}},

	{"plain text", wordLists, ".txt", nil},
	{"a table or dictionary", wordLists, ".csv .tsv .tab .dic .lst", nil},
	{"a Word document", wordLists, ".docx .doc", nil},
	{"an Excel workbook", wordLists, ".xlsx .xlsm .xls", nil},
	{"an OpenDocument file", wordLists, ".odt .ods", nil},
	{"a Pages or Numbers document", wordLists, ".pages .numbers", nil},
	{"an RTF document", wordLists, ".rtf", []string{`{\rtf`}},
	{officeDocument, wordLists, "", []string{"PK\x03\x04??????????????????????????[Content_Types]", "PK\x03\x04??????????????????????????_rels/",
		"PK\x03\x04??????????????????????????docProps/", "PK\x03\x04??????????????????????????xl/", "PK\x03\x04??????????????????????????word/",
		"PK\x03\x04??????????????????????????mimetype", "\xd0\xcf\x11\xe0"}},

	{archive, 0, ".zip .gz .tgz .7z .rar .xz .bz2 .zst .tar", []string{"PK\x03\x04", "\x1f\x8b", "7z\xbc\xaf", "Rar!\x1a", "\xfd7zXZ", "\x28\xb5\x2f\xfd"}},
}

// The formats that a signature alone does not settle.
const (
	rawPhoto       = "a camera's raw photo"
	tiffPicture    = "a TIFF picture"
	svgDrawing     = "an SVG drawing"
	officeDocument = "an office document"
	archive        = "an archive"
)

func extensionOf(name string) string { return strings.ToLower(path.Ext(name)) }

// formatByExtension returns nil for an extension that is not well known.
func formatByExtension(extension string) *format {
	for i := range formats {
		if extension != "" && formats[i].among([]string{extension}) {
			return &formats[i]
		}
	}
	return nil
}

func (f *format) among(extensions []string) bool {
	for extension := range strings.FieldsSeq(f.extensions) {
		if slices.Contains(extensions, extension) {
			return true
		}
	}
	return false
}

// formatByContent returns nil unless a file's first bytes give it away.
func formatByContent(head []byte) *format {
	markup := bytes.TrimLeft(head, "\ufeff \t\r\n")
	if bytes.HasPrefix(markup, []byte("<")) && bytes.Contains(markup, []byte("<svg")) && !bytes.Contains(bytes.ToLower(markup), []byte("<html")) {
		return formatByExtension(".svg")
	}
	for i := range formats {
		if slices.ContainsFunc(formats[i].signatures, func(signature string) bool { return startsAs(head, signature) }) {
			return &formats[i]
		}
	}
	return nil
}

func startsAs(head []byte, signature string) bool {
	for i := range len(signature) {
		if i == len(head) || signature[i] != '?' && signature[i] != head[i] {
			return false
		}
	}
	return true
}

// formatOf believes a file's content over its name, unless the content is only
// the container that the named format comes in.
func formatOf(name string, head []byte) *format {
	named, found := formatByExtension(extensionOf(name)), formatByContent(head)
	switch {
	case found == nil:
		return named
	case named == nil:
		return found
	case found.name == tiffPicture && named.name == rawPhoto,
		found.name == archive && named.name == svgDrawing,
		(found.name == archive || found.name == officeDocument) && named.holds == wordLists && !named.among([]string{".txt", ".csv"}):
		return named
	}
	return found
}

// Peeker is a folder that keeps track of which files were used, and so must tell
// a look at a file's first bytes from a reading of it.
type Peeker interface {
	Peek(name string) (fs.File, error)
}

// headBytes reaches past the XML declaration and comments of an SVG.
const headBytes = 1024

// headOf returns a file's first bytes. Whoever reads the file reports any error.
func headOf(fsys fs.FS, name string) []byte {
	if info, err := fs.Stat(fsys, name); err != nil || !info.Mode().IsRegular() {
		return nil // a pipe gives its bytes only once
	}
	open := fsys.Open
	if peeker, ok := fsys.(Peeker); ok {
		open = peeker.Peek
	}
	f, err := open(name)
	if err != nil {
		return nil
	}
	defer func() { _ = f.Close() }()
	head, _ := io.ReadAll(io.LimitReader(f, headBytes))
	return head
}
