/** The entry when run from source. The built command starts in launcher.cts. */
import { start } from './process.js';

start();
