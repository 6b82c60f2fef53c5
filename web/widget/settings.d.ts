/** The handler declares this at the top of the script that it serves. */
declare const settings: {
  /** The default name of the token's form field. */
  field: string;
  /** Whether the handler that served the script has a rising price. */
  priced: boolean;
  /** The language to fall back on. */
  language: string;
  /** Wording by lower-case BCP 47 tag, then by key. */
  messages: Record<string, Record<string, string>>;
};
