import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { encode } from 'uqr';
import { Page } from '../controls/page.js';
import { printers } from '../state/live.js';
import type { PrinterView } from '../types.js';
import { Simulated } from './readings.js';

/** The blank modules round a code that the QR standard asks for. */
const QUIET_ZONE = 4;

/** Labels to print and stick on the printers. Each opens its printer's bed. */
export function LabelsPage({ only }: { only?: PrinterView }): VNode {
  const local = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  const actions = (
    <button type="button" class="primary" onClick={() => print()}>
      Print
    </button>
  );
  return (
    <Page title="QR labels" back={['#/printers', 'Printers']} actions={actions}>
      <p class="muted unprinted">Stick each on its printer. Scanning it opens that bed, ready to be cleared.</p>
      {local && (
        <p class="callout warning unprinted">
          These codes lead to {location.host}, which a phone cannot reach. Open the dashboard by the address that phones
          use, and print them from there.
        </p>
      )}
      <ul class="labels">
        {(only ? [only] : printers.value).map((printer) => (
          <li key={printer.id}>
            <a href={`#/bed/${printer.id}`}>
              <Code text={new URL(`#/bed/${printer.id}`, location.href).href} />
              <strong>{printer.id}</strong>
              Scan to clear the bed
            </a>
            <Simulated printer={printer} />
          </li>
        ))}
      </ul>
    </Page>
  );
}

function Code({ text }: { text: string }): VNode {
  const { size, path } = useMemo(() => {
    const { data, size } = encode(text, { ecc: 'M', border: QUIET_ZONE });
    const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
    return { size, path: squares.join('') };
  }, [text]);
  return (
    <svg viewBox={`0 0 ${size} ${size}`} shape-rendering="crispEdges" role="img" aria-label={`QR code for ${text}`}>
      <path d={path} />
    </svg>
  );
}
