import { isInputError } from '../common/errors.js';
import type { ModelLimits } from '../mesh/model.js';
import { withArchive } from './unpack.js';

/** Where PrusaSlicer, Bambu Studio and OrcaSlicer list a project's objects, and where plain 3MF names its first. */
const LISTS = /(Slic3r_PE_model\.config|model_settings\.config|3dmodel\.model)$/i;
const OBJECT_NAME = /(?:key="(?:name|source_file)" value|<object [^<>]{0,200}?name)="([^"]{1,255})"/g;

/** The names that a 3MF gives its objects, as far as the start of each list shows. Slicers use the source file's name. */
export async function namesInProject(path: string, limits: ModelLimits): Promise<string[]> {
  const names: string[] = [];
  try {
    await withArchive(path, limits, async (entries) => {
      for (const entry of entries.filter(({ name }) => LISTS.test(name))) {
        for await (const chunk of entry.chunks()) {
          for (const [, name] of Buffer.from(chunk).toString().matchAll(OBJECT_NAME)) names.push(name);
          break;
        }
      }
    });
  } catch (error) {
    // Its reader will say what is wrong with it.
    if (!isInputError(error)) throw error;
  }
  return names;
}
