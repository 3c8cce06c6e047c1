import { effect, type Signal, signal } from '@preact/signals';

/** A setting that this browser remembers. Farms under different sub-paths each have their own. */
export function stored<Value extends string>(name: string, usual: NoInfer<Value>): Signal<Value> {
  const key = `plateherd ${location.pathname} ${name}`;
  const setting = signal((tolerantly(() => localStorage.getItem(key)) as Value | null) ?? usual);
  effect(() => {
    const { value } = setting;
    tolerantly(() => localStorage.setItem(key, value));
  });
  return setting;
}

/** A browser may refuse storage; the setting then lasts as long as the page. */
function tolerantly<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch {
    return null;
  }
}
