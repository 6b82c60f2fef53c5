/** The handler writes these at the top of the script that it serves, and the npm package's build into a module. */
export const settings: {
  /** The default name of the token's form field. */
  field: string;
  /** Whether the handler that served the script has a rising price. */
  priced?: boolean;
  /** Whether the script came from npm, and so knows nothing of its handler. */
  packaged?: boolean;
  /** The language to fall back on. */
  language: string;
  /** Wording by lower-case BCP 47 tag, then by key. */
  messages: Record<string, Record<string, string>>;
  /** The text of widget.css. */
  styles: string;
  /** What the handler's kinds look like, the default first. */
  samples: Sample[];
};

/** Enough of a kind's challenges to lay one out before it arrives. */
export interface Sample {
  name: string;
  label: string;
  scale: number;
  prompt: import('./api.js').Prompt;
  /** A long instruction of the kind, by the tags of `messages`. */
  instructions: Record<string, string>;
}
