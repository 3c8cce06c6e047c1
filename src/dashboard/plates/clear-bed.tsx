import type { ComponentChildren, VNode } from 'preact';
import { Action } from '../controls/action.js';
import { send } from '../state/api.js';
import type { Decision } from '../types.js';

/** The operator's word on a plate's copies. */
export interface Verdict {
  reject?: number[];
  keep?: number[];
  decision?: Decision;
}

interface ClearBedProps {
  printerId: string;
  /** The job that the operator sees. The daemon refuses if another is on the bed. */
  jobId?: number;
  verdict?: Verdict;
  deaf?: boolean;
  onCleared?(): void;
  children?: ComponentChildren;
}

/** The one tap that says a bed is empty. */
export function ClearBed({ printerId, jobId, verdict, deaf, onCleared, children }: ClearBedProps): VNode {
  return (
    <Action
      class="primary"
      label={children ? undefined : `Clear bed of ${printerId}`}
      deaf={deaf}
      done={`The bed of ${printerId} is clear.`}
      run={() => send('POST', `printers/${printerId}/clear-bed`, { jobId, ...verdict }).then(onCleared)}
    >
      {children ?? 'Clear bed'}
    </Action>
  );
}
