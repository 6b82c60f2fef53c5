export type CaptchaState = 'idle' | 'loading' | 'ready' | 'working' | 'checking' | 'passed' | 'expired' | 'exhausted' | 'error';

/** Header names and values, or the same as JSON text. */
export type CaptchaHeaders = Record<string, string> | string | null | undefined;

/** The attributes of `<captcha-widget>`. */
export interface CaptchaAttributes {
  /** The scope that the server checks the token for. */
  scope?: string;
  /** The handler's path or URL. Default `/captcha/`. */
  endpoint?: string;
  /** The name of the form field for the token. Default `captcha-token`. */
  field?: string;
  /** The id of the form, if the widget is not inside it. */
  form?: string;
  /** The kind to show first. */
  kind?: string;
  /** What draws the challenge: a touch of the form, being seen, being on the page, or only `verify` and sending the form. */
  start?: 'touch' | 'view' | 'load' | 'manual';
  /** `interaction-only` shows nothing until there is something to do, and `dialog` shows that in a modal dialog. */
  appearance?: 'always' | 'interaction-only' | 'dialog';
  /** Puts no field into the form. */
  'no-field'?: boolean;
  /** Default: the page's `color-scheme`. */
  theme?: 'light' | 'dark' | 'auto';
  /** `include` sends cookies to a handler on another origin too. */
  credentials?: 'include' | 'same-origin';
  /** They go with each of the widget's requests. */
  headers?: CaptchaWidget['headers'];
  /** For the service: the value that the backend signed for a signed-in visitor. It is read at each request. */
  account?: string;
  /** The key of a message to show with the first challenge. */
  notice?: string;
}

/** The events of `<captcha-widget>`. They bubble. */
export interface CaptchaEvents {
  'captcha-challenge': CustomEvent<{ kind: string; attemptsLeft: number; price?: { step: number; units: number } }>;
  'captcha-pass': CustomEvent<{ kind: string; token: string }>;
  'captcha-fail': CustomEvent<{ kind: string; attemptsLeft: number; reason: 'empty' | 'wrong' | 'expired' | 'too_many_attempts' }>;
  'captcha-error': CustomEvent<{ reason: string; message: string }>;
  'captcha-expire': CustomEvent<{}>;
  /** The visitor has closed the dialog. */
  'captcha-close': CustomEvent<{}>;
  /** The widget has dropped its token, if it had one. */
  'captcha-reset': CustomEvent<{ reason: 'spent' | 'removed' | 'asked' | 'form' | 'history' | 'attribute'; widget?: CaptchaWidget }>;
}

/** What `verify` rejects with. */
export interface CaptchaError extends Error {
  /** That of the `captcha-error` event, or `hidden`, `closed` or `removed`. */
  reason: string;
}

/** The `<captcha-widget>` element. Importing the package defines it in a browser, and does nothing on a server. */
export interface CaptchaWidget extends HTMLElement {
  /** The pass token, or `''`. */
  readonly token: string;
  readonly state: CaptchaState;
  /** The id of the challenge on show, for tests. */
  readonly challengeId: string;
  /** Replaces the attribute. A function is asked before each request. */
  headers: CaptchaHeaders | (() => CaptchaHeaders | Promise<CaptchaHeaders>);
  /** Does the work, checks what is typed or asks for it, and resolves to an unspent token. */
  verify(): Promise<string>;
  /** Drops the token and starts again. */
  reset(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    'captcha-widget': CaptchaWidget;
  }
  interface GlobalEventHandlersEventMap extends CaptchaEvents {}
}
