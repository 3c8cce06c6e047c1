import { render } from 'preact';
import { App } from './shell/app.js';
import { followFarm } from './state/live.js';
import { resumeSession } from './state/sign-in.js';
import './styles/theme.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/content.css';
import './styles/tables.css';
import './styles/farm.css';
import './styles/plates.css';
import './styles/plots.css';

followFarm();
void resumeSession();
// A sign-in link that is pasted into an open tab changes only the hash.
addEventListener('hashchange', () => location.hash.startsWith('#token=') && void resumeSession());
// A file that misses the drop zone must not replace the page.
for (const name of ['dragover', 'drop']) addEventListener(name, (event) => event.preventDefault());
render(<App />, document.getElementById('app') as HTMLElement);
