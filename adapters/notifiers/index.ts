import axios from 'axios';
import { codeOf } from '../../src/common/errors.js';
import type { NotificationConfig } from '../../src/config/schema.js';
import type { EventView } from '../../src/farm/views/events.js';
import type { Deliver } from '../../src/notify/notifier.js';

const TIMEOUT_MS = 15_000;
/** Within Discord's limit of 2,000 characters, the lowest of the services. */
const MOST_CHARACTERS = 1500;
/** These pass with time or with a mended token; any other 4xx faults the message itself. */
const WORTH_RETRYING = [401, 403, 404, 408, 429];

/** File and order names must stay text: no mention, link or formatting. */
const BODIES: Record<NotificationConfig['type'], (event: EventView, text: string) => string | object> = {
  webhook: (event) => event,
  ntfy: (_, text) => text,
  discord: (_, text) => ({
    content: text.replace(/[\\*_~`|[\]<>]|^[#-]|:(?=\/\/)/gm, '\\$&').slice(0, 2000),
    allowed_mentions: { parse: [] },
  }),
  slack: (_, text) => ({
    text: text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
  }),
};

/** Posts an event to a service. Its errors never hold the address, which is often the secret. */
export const deliver: Deliver = async ({ type, url, token }, event, signal) => {
  const headers = {
    ...(token ? { Authorization: `Bearer ${token}` } : {}),
    ...(type === 'ntfy' ? { 'Content-Type': 'text/plain; charset=utf-8', Title: 'Plateherd', Tags: event.kind } : {}),
  };
  const options = {
    headers,
    signal,
    timeout: TIMEOUT_MS,
    maxRedirects: 0,
    maxContentLength: 1e6,
    validateStatus: null,
  };
  const { status } = await axios
    .post(url, BODIES[type](event, event.text.slice(0, MOST_CHARACTERS)), options)
    .catch((error) => {
      throw new Error(`the service cannot be reached (${codeOf(error) ?? 'no answer'})`);
    });
  if (status >= 200 && status < 300) return;
  const refused = status >= 400 && status < 500 && !WORTH_RETRYING.includes(status);
  throw Object.assign(new Error(`the service answered ${status}`), { refused });
};
