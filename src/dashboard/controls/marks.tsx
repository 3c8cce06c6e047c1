import type { ComponentChildren, VNode } from 'preact';
import { filamentName } from '../../common/text.js';
import { percent } from '../format.js';
import { apiUrl } from '../state/api.js';
import type { Tone } from '../types.js';
import { Icon } from './icon.js';

/** A state in a word or two. */
export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** A bar for a share from 0 to 1, with a paler part for what is `underWay`. */
export function Progress({ share, underWay = 0, label }: { share: number; underWay?: number; label: string }): VNode {
  return (
    <div class="progress" role="progressbar" aria-label={label} aria-valuenow={Number.parseInt(percent(share), 10)}>
      <span style={{ width: `${share * 100}%` }} />
      <span class="under-way" style={{ width: `${underWay * 100}%` }} />
    </div>
  );
}

/** A filament's name, with a dot of its colour if the browser knows that word. */
export function Filament({ of }: { of: { material: string; colour: string | null } }): VNode {
  const paint = of.colour?.replaceAll(' ', '');
  return (
    <span>
      {paint && CSS.supports('color', paint) && <span class="swatch" style={{ backgroundColor: paint }} />}
      {filamentName(of)}
    </span>
  );
}

/** Named values. Those that are missing are left out. */
export function Facts({ of, tiles = false }: { of: Record<string, ComponentChildren>; tiles?: boolean }): VNode {
  const given = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl class={tiles ? 'tiles' : 'facts'}>
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A link to a file that the API gives. */
export function Download({ path, children }: { path: string; children: ComponentChildren }): VNode {
  return (
    <a class="button" href={apiUrl(path)} download>
      <Icon name="download" />
      {children}
    </a>
  );
}
