/**
 * Keeps what is typed in the widget from the page's shortcuts. Those spare text
 * fields, but through a shadow root they see only the widget, and swallow the key.
 * @param {HTMLElement} host
 * @param {AbortSignal} signal
 */
export function shieldKeys(host, signal) {
  // A dialog needs Tab and Escape, and shortcuts with a modifier work in any field. AltGr types, though.
  const isThePages = (/** @type {KeyboardEvent} */ event) => ['Tab', 'Escape'].includes(event.key) ||
    (event.ctrlKey || event.metaKey) && !event.getModifierState('AltGraph');
  for (const type of /** @type {const} */ (['keydown', 'keypress', 'keyup'])) {
    host.addEventListener(type, (event) => isThePages(event) || event.stopPropagation(), { signal });
    // Shortcuts that capture come before the field. The field needs no listener for a character.
    window.addEventListener(type, (event) => {
      const [target] = event.composedPath();
      const isOurField = target instanceof HTMLInputElement && target.type === 'text' && target.getRootNode() === host.shadowRoot;
      if (isOurField && event.key?.length === 1 && !isThePages(event)) event.stopPropagation();
    }, { signal, capture: true });
  }
}

/**
 * Safari ends a composition before the Enter that confirms it, and marks that key only by its code.
 * @param {KeyboardEvent} event
 */
export function isComposing(event) {
  return event.isComposing || event.keyCode === 229;
}
