import { signal } from '@preact/signals';

/** The address after the "#", as its parts: `#/orders/3` is `['orders', '3']`. */
export const route = signal(readRoute());

addEventListener('hashchange', () => {
  route.value = readRoute();
});

function readRoute(): string[] {
  return location.hash.startsWith('#/') ? location.hash.slice(2).split('/').filter(Boolean) : [];
}

/** Opens a view, as following a link would. */
export function go(hash: string): void {
  location.hash = hash;
}

/** Opens a view, and leaves no trace of the present address in the browser's history. */
export function replaceRoute(hash: string): void {
  history.replaceState(null, '', hash);
  route.value = readRoute();
}
