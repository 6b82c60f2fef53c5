const form = /** @type {HTMLElement} */ (document.getElementById('signup'));
const quote = /** @type {HTMLElement} */ (document.getElementById('quote'));
const draw = /** @type {HTMLElement} */ (document.getElementById('draw'));
const widget = /** @type {HTMLElement & {reset(): void}} */ (form.querySelector('captcha-widget'));

const challengesInAStep = 10;

form.addEventListener('captcha-challenge', (event) => {
  const { price, kind } = /** @type {CustomEvent} */ (event).detail;
  document.querySelectorAll('#steps li').forEach((item, i) => item.setAttribute('aria-current', `${i + 1 === price.step && 'step'}`));
  const work = price.units ? `${price.units} ${price.units === 1 ? 'unit' : 'units'} of work` : 'no work';
  quote.textContent = `Your price is ${work}, and ${kind === 'pow' ? 'nothing to do' : 'a puzzle'}. It falls again after a quiet hour or two.`;
});

draw.hidden = false;
draw.addEventListener('click', async () => {
  // Unlike the widget's sealed challenges, these count as they are issued, so they need no solving.
  const issue = () => fetch(`${widget.getAttribute('endpoint')}challenges`, { method: 'POST' });
  await Promise.allSettled(Array.from({ length: challengesInAStep }, issue));
  widget.reset();
  widget.focus(); // a touch of the form, which shows the new price
});
