import { join } from 'node:path';

/** The inbox's own folders stay together, because the keep folder is shared with the rest of the farm's data. */
export const PLACES = {
  accepted: 'accepted',
  rejected: 'rejected',
  taking: 'intake/taking',
  recent: 'intake/recent',
  scratch: 'intake/scratch',
};

/** One of the keep folder's folders, or a drop's own folder in it. */
export function placeOf(keepFolder: string, place: keyof typeof PLACES, id = ''): string {
  return join(keepFolder, PLACES[place], id);
}
