// Package optionmap holds a kind's options as they come from JSON, TOML or a
// command line, and copies them into its Options struct.
package optionmap

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"reflect"
	"slices"
	"strings"
	"unicode"
)

// Map holds options by their JSON names, with values as decoders give them. The
// value for an [fs.FS] is the path of a folder or a file, or a list of files.
type Map map[string]any

// flagText is a value from a command line, whose type only its field can tell.
type flagText string

// Parse reads a JSON object. Blank text and null are no options.
func Parse(text string) (Map, error) {
	var m Map
	if strings.TrimSpace(text) != "" {
		if err := DecodeJSON(text, &m); err != nil {
			return nil, err
		}
	}
	if m == nil {
		m = Map{}
	}
	return m, nil
}

// DecodeJSON reads exactly one JSON value into v, and refuses unknown keys.
func DecodeJSON(text string, v any) error {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	decoder.UseNumber()
	err := decoder.Decode(v)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("bad JSON in line %d: %w", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return errors.New(strings.TrimPrefix(fmt.Sprintf("%s: want %s, not a JSON %s", mismatch.Field, Describe(mismatch.Type), mismatch.Value), ": "))
	}
	if err != nil {
		return fmt.Errorf("bad JSON: %s", strings.Replace(err.Error(), "json: unknown field", "unknown key", 1))
	}
	if _, err := decoder.Token(); err != io.EOF {
		return errors.New("bad JSON: more text follows the value")
	}
	return nil
}

// Set takes an option as typed on a command line. Dots in the key lead into an
// object, as in "messages.nl.instruction", and "max-length" is "max_length".
func (m Map) Set(key, value string) {
	path := strings.Split(key, ".")
	path[0] = strings.ReplaceAll(path[0], "-", "_")
	path[0] = keyAmong(m, path[0])
	object := map[string]any(m)
	for _, step := range path[:len(path)-1] {
		inner, ok := object[step].(map[string]any)
		if !ok {
			inner = map[string]any{}
			object[step] = inner
		}
		object = inner
	}
	object[path[len(path)-1]] = flagText(value)
}

// Fields maps the keys of an Options struct, given by pointer, to its fields. A
// key is the field's JSON name, or else its own in snake case.
func Fields(options any) map[string]reflect.Value {
	v, byKey := reflect.ValueOf(options).Elem(), map[string]reflect.Value{}
	for _, field := range reflect.VisibleFields(v.Type()) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "" || key == "-" && field.Type == reflect.TypeFor[fs.FS]() {
			key = SnakeCase(field.Name)
		}
		value, err := v.FieldByIndexErr(field.Index)
		if err == nil && value.CanSet() && !field.Anonymous && key != "-" {
			byKey[key] = value
		}
	}
	return byKey
}

// SnakeCase returns the key for the name of a field: "MinRate" is "min_rate".
func SnakeCase(name string) string {
	var key []rune
	inWord := false
	for _, r := range name {
		if inWord && unicode.IsUpper(r) {
			key = append(key, '_')
		}
		key, inWord = append(key, unicode.ToLower(r)), !unicode.IsUpper(r)
	}
	return string(key)
}

// Fill copies the options into an Options struct.
func (m Map) Fill(options any) error {
	byKey := Fields(options)
	given := map[string]string{} // how each key was spelled
	for _, spelled := range slices.Sorted(maps.Keys(m)) {
		key := keyAmong(byKey, spelled)
		if other, twice := given[key]; twice {
			return fmt.Errorf("the options %.70q and %.70q are the same", other, spelled)
		}
		given[key] = spelled
		field, known := byKey[key]
		if !known {
			return fmt.Errorf("unknown option %.70q; the options are %s", key, strings.Join(slices.Sorted(maps.Keys(byKey)), ", "))
		}
		var err error
		if target, isMaterial := field.Addr().Interface().(*fs.FS); isMaterial {
			*target, err = openMaterial(key, m[spelled])
		} else {
			err = Assign(field.Addr().Interface(), listed(field, m[spelled]))
		}
		if err != nil {
			return fmt.Errorf("option %s: %w", key, err)
		}
	}
	return nil
}

// keyAmong returns the key that differs from spelled by letter case at most, or else spelled.
func keyAmong[V any](byKey map[string]V, spelled string) string {
	if _, exact := byKey[spelled]; !exact {
		for _, key := range slices.Sorted(maps.Keys(byKey)) {
			if strings.EqualFold(key, spelled) && key != "name" { // the registry reads a kind's name first, by that spelling
				return key
			}
		}
	}
	return spelled
}

// splitAtCommas parts a list that was given as one text. Brackets keep "rgb(0, 51, 102)" whole.
func splitAtCommas(text string) []string {
	depth := 0
	var items []string
	for _, item := range strings.Split(text, ",") {
		if depth > 0 {
			items[len(items)-1] += "," + item
		} else {
			items = append(items, item)
		}
		depth += strings.Count(item, "(") - strings.Count(item, ")")
	}
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// listed turns one text into a list for a field that takes a list of texts.
func listed(field reflect.Value, value any) any {
	text := reflect.ValueOf(value)
	if field.Type() != reflect.TypeFor[[]string]() || text.Kind() != reflect.String || strings.HasPrefix(strings.TrimSpace(text.String()), "[") || value == flagText("null") {
		return value
	}
	return splitAtCommas(text.String())
}

// Assign stores value where target points, if it is of a fitting type.
func Assign(target, value any) error {
	want := reflect.TypeOf(target).Elem()
	encoded, err := json.Marshal(value)
	if text, ok := value.(flagText); ok && want.Kind() != reflect.String && json.Valid([]byte(text)) {
		encoded = []byte(text)
	}
	if want.Kind() == reflect.Int {
		encoded = bytes.TrimSuffix(encoded, []byte(".0")) // as Python writes the result of a division
	}
	if err == nil {
		err = DecodeJSON(string(encoded), target)
	}
	switch {
	case err == nil:
		return nil
	case want.Kind() == reflect.Slice && bytes.HasPrefix(encoded, []byte("[")), want.Kind() == reflect.Struct && bytes.HasPrefix(encoded, []byte("{")):
		return err // the fault is further in
	}
	return fmt.Errorf("want %s, not %.70s", Describe(want), encoded)
}

// Describe names a type as a person who writes JSON thinks of it.
func Describe(t reflect.Type) string {
	switch kind := t.Kind(); {
	case t == reflect.TypeFor[fs.FS]():
		return "a path"
	case kind == reflect.Bool:
		return "true or false"
	case kind == reflect.String:
		return "text"
	case reflect.Int <= kind && kind <= reflect.Uint64:
		return "a whole number"
	case kind == reflect.Float32 || kind == reflect.Float64:
		return "a number"
	case kind == reflect.Slice || kind == reflect.Array:
		return "a list"
	case kind == reflect.Map && t.Elem().Kind() == reflect.Map:
		return "an object of objects"
	default:
		return "an object"
	}
}
