import type { RouteContext } from '../server/route.context.js';
import type { Browsers } from './browsers.js';

export interface FrontendOptions {
  /** The origins whose pages may sign people in. They need the host `localhost`. */
  origins: readonly string[];
  /** A `node_modules` folder that holds `@clerk/clerk-js` and `@clerk/ui`. */
  packagesDir?: string;
}

export interface FrontendContext extends RouteContext, FrontendOptions {
  readonly browsers: Browsers;
  readonly publishableKey: () => string;
}
