/* global Mount */

/** @typedef {Record<string, any>} Params in the services' words, with data attributes as their names without "data-" */

const script = /** @type {HTMLScriptElement} */ (document.currentScript);
const source = new URL(script.src), asked = source.searchParams;
const ownPath = /** @type {RegExpMatchArray} */ (source.pathname.match(/(recaptcha|1|turnstile\/v0)\/api\.js$/));
const base = new URL(source.pathname.slice(0, ownPath.index), source);
const page = /** @type {Record<PropertyKey, any>} */ (/** @type {unknown} */ (window));

const service = ownPath[1] === 'recaptcha' ? 'grecaptcha' : ownPath[1] === '1' ? 'hcaptcha' : 'turnstile';
/** Whether another service's script also answers to reCAPTCHA's names. */
const playsRecaptcha = service === 'hcaptcha' ? asked.get('recaptchacompat') !== 'off' : asked.get('compat') === 'recaptcha';
const markup = [{ grecaptcha: 'g-recaptcha', hcaptcha: 'h-captcha', turnstile: 'cf-turnstile' }[service], ...playsRecaptcha ? ['g-recaptcha'] : []];

const callbackNames = {
  pass: 'callback',
  expire: 'expired-callback',
  error: 'error-callback',
  timeout: service === 'turnstile' ? 'timeout-callback' : 'chalexpired-callback',
  open: service === 'turnstile' ? 'before-interactive-callback' : 'open-callback',
  solved: 'after-interactive-callback',
  close: 'close-callback',
};

/** @type {Map<string | number, Mount>} */
const mounts = new Map();
let rendered = 0;

/** @param {{reason?: string}} fault */
function errorCode({ reason = '' }) {
  /** @type {Record<string, string>} */
  const codes = service === 'turnstile' ? { no_route: '110100', origin: '110200', cannot_work: '110500' } :
    { no_route: 'invalid-data', origin: 'invalid-data', closed: 'challenge-closed', removed: 'challenge-closed', rate_limited: 'rate-limited', unavailable: 'network-error' };
  return codes[reason] ?? (service === 'turnstile' ? '300000' : 'challenge-error');
}

/**
 * Calls a function of the page, or the global one of that name. Its errors stay its own.
 * @param {unknown} callback
 * @param {unknown[]} values
 */
function call(callback, ...values) {
  try {
    const found = typeof callback === 'string' ? page[callback] : callback;
    if (typeof found === 'function') found(...values);
    else if (callback) console.error(`${service}: the callback ${callback} is not a global function`);
  } catch (error) {
    reportError(error);
  }
}

/** @type {Promise<unknown> | undefined} */
let definition;

/**
 * Loads the element from the first site that is asked for, which knows its wording and kinds.
 * An unknown site has none, and then the service's own shows the error.
 * @param {URL} endpoint
 */
function defineWidget(endpoint) {
  const load = (/** @type {URL} */ folder) => new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement('script'), { src: new URL('widget.js', folder).href, nonce: script.nonce, onload, onerror }));
  });
  return definition ??= customElements.get('captcha-widget') ? Promise.resolve() : load(endpoint).catch(() => load(base)).catch(() => {
    definition = undefined;
    throw Object.assign(new Error(`${base}widget.js cannot be loaded`), { reason: 'unavailable' });
  });
}

/**
 * The fields that pages and backends read, with the ids that the services give them.
 * @param {Params} params
 * @param {string | number} id
 */
function responseFields(params, id) {
  if (`${params['response-field']}` === 'false') return [];
  const names = new Set(markup.map((name) => `${name}-response`));
  return [...names].map((name, i) => {
    if (service === 'turnstile') {
      return Object.assign(document.createElement('input'), { type: 'hidden', name: !i && params['response-field-name'] || name, id: `${id}_${i ? 'g_' : ''}response` });
    }
    const field = Object.assign(document.createElement('textarea'), { name, id: id ? `${name}-${id}` : name, className: name });
    field.style.display = 'none';
    return field;
  });
}

/**
 * @param {HTMLElement} container
 * @param {Params} params
 * @param {string | number} id
 */
function mount(container, params, id) {
  const { sitekey, size, execution, appearance } = params, cdata = `${params.cData ?? params.cdata ?? ''}`;
  if (!sitekey) throw new Error(`${service}: the parameter sitekey is missing`);
  if (!/^[\w-]{0,255}$/.test(cdata)) throw new Error(`${service}: cdata is at most 255 letters, digits, _ and -`);
  const endpoint = new URL(`sites/${encodeURIComponent(sitekey)}/`, base);
  const isInvisible = Mount.isButton(container) || size === 'invisible' && service !== 'turnstile';
  const language = params.hl ?? params.language ?? asked.get('hl') ?? '';
  return new Mount(container, {
    endpoint: endpoint.href, defined: defineWidget(endpoint), cdata, action: params.action ?? '',
    theme: ['light', 'dark'].includes(params.theme) ? params.theme : service === 'turnstile' ? 'auto' : 'light',
    language: language === 'auto' ? '' : language,
    account: () => params.account ?? container.dataset.account ?? '',
    start: isInvisible || execution === 'execute' ? 'manual' : params.start ?? (service === 'turnstile' ? 'load' : 'view'),
    appearance: isInvisible ? 'dialog' : appearance ?? '',
    refreshes: !['manual', 'never'].includes(params['refresh-expired']),
    handlesErrors: Boolean(params['error-callback']),
    fields: responseFields(params, id),
    tell(type, value) {
      if (type === 'error' && value.reason === 'cannot_work') call(params['unsupported-callback']);
      const values = type === 'pass' || type === 'expire' && service === 'turnstile' ? [value] :
        type === 'error' && service !== 'grecaptcha' ? [errorCode(value)] : [];
      call(params[callbackNames[type]], ...values);
    },
  });
}

/**
 * @param {unknown} wanted an element, its id, or a selector
 * @returns {HTMLElement | null}
 */
function elementOf(wanted) {
  if (typeof wanted !== 'string') return wanted instanceof HTMLElement ? wanted : null;
  try {
    return document.getElementById(wanted) ?? document.querySelector(wanted);
  } catch {
    return null;
  }
}

/**
 * @param {unknown} [wanted] a widget's id or container. Default: the first widget that is on the page.
 */
function lookUp(wanted) {
  const all = [...mounts].filter(([, each]) => each.isIntact), container = elementOf(wanted);
  if (wanted === undefined || wanted === null) return all.find(([, each]) => each.container.isConnected) ?? all[0];
  return all.find(([id]) => `${id}` === `${wanted}`) ?? all.find(([, each]) => each.container === container);
}

/** @param {unknown} [wanted] */
function entryOf(wanted) {
  const entry = lookUp(wanted);
  if (!entry) throw new Error(`${service}: there is no widget ${typeof wanted === 'object' ? 'in that container' : wanted ?? 'on the page'}`);
  return entry;
}

/**
 * @param {unknown} wanted
 * @param {Params} [given] these come before the container's data attributes
 */
function render(wanted, given = {}) {
  const container = elementOf(wanted);
  if (!container) throw new Error(`${service}: there is no container ${wanted}`);
  if (lookUp(container)) {
    if (service === 'turnstile') return undefined;
    throw new Error(`${service}: a widget has already been rendered in this element`);
  }
  // The account is short-lived, so it is read at each request.
  const attributes = container.getAttributeNames().filter((name) => name.startsWith('data-') && name !== 'data-account').map((name) => [name.slice(5), container.getAttribute(name)]);
  const params = Object.fromEntries([...attributes, ...Object.entries(given).filter(([, value]) => value !== undefined && value !== null)]);
  const id = { grecaptcha: rendered, hcaptcha: `h${rendered}`, turnstile: `cf-chl-widget-${rendered}` }[service];
  mounts.set(id, mount(container, params, id));
  rendered++;
  if (service === 'hcaptcha') container.dataset.hcaptchaWidgetId = `${id}`;
  return id;
}

/**
 * reCAPTCHA v3's call, which has no widget on the page.
 * @param {string} sitekey
 * @param {string} [action]
 */
async function executeOnce(sitekey, action) {
  const container = document.body.appendChild(document.createElement('div'));
  try {
    const once = mount(container, { sitekey, action, size: 'invisible', 'response-field': false, 'error-callback': () => {} }, '');
    return await once.execute().finally(() => once.remove());
  } finally {
    container.remove();
  }
}

/**
 * @param {unknown} [wanted]
 * @param {Params} [options]
 */
function execute(wanted, options) {
  if (service === 'turnstile') {
    const [, found] = lookUp(wanted) ?? entryOf(render(wanted, options));
    return void found.execute();
  }
  if (service === 'grecaptcha') {
    const isKey = typeof wanted === 'string' && !mounts.has(Number(wanted));
    return isKey ? executeOnce(wanted, options?.action) : entryOf(wanted)[1].execute(options?.action);
  }
  // hCaptcha's takes the options alone too.
  if (wanted && Object.getPrototypeOf(wanted) === Object.prototype) return execute(undefined, /** @type {Params} */ (wanted));
  const [id, found] = entryOf(wanted), execution = found.execute();
  if (options?.async) return execution.then((response) => ({ response, key: id }), (fault) => Promise.reject(errorCode(fault)));
}

function renderMarkup() {
  for (const container of document.querySelectorAll(markup.map((name) => `.${name}[data-sitekey]`).join())) {
    // Another service's script may have been there first.
    if (!lookUp(container) && !container.querySelector('captcha-widget')) call(render, container);
  }
}

/** Later than this script's load event, which some loaders wait for before they take the onload call. */
const loaded = new Promise((resolve) => {
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', resolve);
  else setTimeout(resolve);
});

const rescan = Symbol.for(`captcha.hosted.${service}`);
if (!page[service]?.[rescan]) {
  page[service] = {
    [rescan]: renderMarkup, render, execute,
    ready: (/** @type {unknown} */ callback) => void loaded.then(() => call(callback)),
    reset: (/** @type {unknown} */ wanted) => entryOf(wanted)[1].reset(),
    getResponse: (/** @type {unknown} */ wanted) => entryOf(wanted)[1].response || (service === 'turnstile' ? undefined : ''),
    isExpired: (/** @type {unknown} */ wanted) => entryOf(wanted)[1].isExpired,
    remove(/** @type {unknown} */ wanted) {
      const entry = lookUp(wanted);
      entry?.[1].remove();
      if (entry) mounts.delete(entry[0]);
    },
    ...service === 'hcaptcha' && {
      getRespKey: (/** @type {unknown} */ wanted) => entryOf(wanted)[0],
      close: (/** @type {unknown} */ wanted) => entryOf(wanted)[1].reset(),
      setData() {}, // it feeds hCaptcha's risk estimate, and there is none here
    },
  };
  if (playsRecaptcha && !page.grecaptcha?.render) page.grecaptcha = page[service];
}

// A page may load the script once for each of its widgets. The first keeps them all.
loaded.then(() => {
  if (asked.get('render') !== 'explicit') page[service][rescan]();
  call(asked.get('onload'));
  // Google's snippet for calling ready before the script has loaded leaves its callbacks here.
  for (const callback of page.___grecaptcha_cfg?.fns?.splice(0) ?? []) call(callback);
});
