import { effect } from '@preact/signals';
import { stored } from './stored.js';

/** `system` follows the device. */
export const theme = stored<'system' | 'light' | 'dark'>('theme', 'system');

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
