/* global tracker */
// Each name is a platform's, is asked about, is assigned, is listed above, or is spelled as a library's global.
window.appState = {};
export function report(event) {
  if (typeof analytics !== "undefined") analytics.send(event);
  tracker.note(event, appState, __VERSION__, Stripe.version, location.href);
  return structuredClone(event);
}
