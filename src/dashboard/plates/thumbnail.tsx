import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useResource } from '../state/resource.js';
import type { JobDetailView } from '../types.js';
import { Plate } from './plate.js';

/** A small picture of a job's plate, fetched only once it is scrolled to. */
export function Thumbnail({ jobId }: { jobId: number }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [seen, setSeen] = useState(false);
  useEffect(() => {
    const watcher = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setSeen(true);
    });
    if (element.current) watcher.observe(element.current);
    return () => watcher.disconnect();
  }, []);
  const { data } = useResource<JobDetailView>(seen ? `jobs/${jobId}` : null, { once: true });
  return (
    <div ref={element} class="thumbnail">
      {data && <Plate layout={data} bare />}
    </div>
  );
}
