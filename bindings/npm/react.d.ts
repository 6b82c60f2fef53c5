import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { CaptchaAttributes, CaptchaEvents, CaptchaWidget } from './index.js';

export type * from './index.js';

/** React 19 adds a listener for a prop such as `oncaptcha-pass`. */
type CaptchaListeners = { [Type in keyof CaptchaEvents as `on${Type}`]?: (event: CaptchaEvents[Type]) => void };

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'captcha-widget': DetailedHTMLProps<HTMLAttributes<CaptchaWidget>, CaptchaWidget> & CaptchaAttributes & CaptchaListeners;
    }
  }
}
