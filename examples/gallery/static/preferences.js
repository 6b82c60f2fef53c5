const theme = /** @type {HTMLSelectElement} */ (document.getElementById('theme'));
const language = /** @type {HTMLSelectElement} */ (document.getElementById('language'));

/**
 * Gives a widget the chosen language. It follows the page's theme by itself.
 * @param {Element} widget
 */
export function dress(widget) {
  widget.setAttribute('lang', language.value);
}

function apply() {
  document.documentElement.style.colorScheme = theme.value;
  document.querySelectorAll('captcha-widget').forEach(dress);
}

for (const menu of [theme, language]) {
  menu.value = sessionStorage.getItem(menu.id) ?? menu.value;
  menu.addEventListener('change', () => {
    sessionStorage.setItem(menu.id, menu.value);
    apply();
  });
}
apply();
