import type { VNode } from 'preact';

/** Strokes on a grid of 24. */
const PATHS = {
  todo: 'M4 6l2 2 3-4M4 16l2 2 3-4M13 7h7M13 17h7',
  printer: 'M4 21V3h16v18M2 21h20M4 8h16M10 8v3l2 2 2-2V8M8 17h8',
  order: 'M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  schedule: 'M3 4v16M7 7h8M11 12h10M7 17h6',
  history: 'M4 20h16M7 16v-5M12 16V5M17 16V9',
  person: 'M12 4a4 4 0 100 8 4 4 0 000-8zM4 21c0-4 4-6 8-6s8 2 8 6',
  check: 'M5 13l4 4L19 7',
  close: 'M6 6l12 12M18 6L6 18',
  warning: 'M12 4l9 16H3zM12 10v4M12 17v.1',
  question: 'M8 9a4 4 0 116 3.5c-1.3.8-2 1.3-2 3M12 19v.1',
  clock: 'M12 3a9 9 0 100 18 9 9 0 000-18zM12 7v5l3 2',
  spool: 'M12 3a9 9 0 100 18 9 9 0 000-18zM12 9a3 3 0 100 6 3 3 0 000-6zM12 21h9',
  bed: 'M3 17h18M6 17v3M18 17v3M7 13V8h4v5zM14 13V5h3v8z',
  upload: 'M12 16V4M7 9l5-5 5 5M4 16v4h16v-4',
  download: 'M12 4v12M7 11l5 5 5-5M4 16v4h16v-4',
  plus: 'M12 5v14M5 12h14',
  back: 'M14 6l-6 6 6 6',
  label: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h2v2M20 14v6h-6',
};

/** The icons that there are. */
export type IconName = keyof typeof PATHS;

/** Decoration: the text beside it says the same. */
export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
