export { GNU_STYLES, type GnuStyle } from '../../cite/gnu/commands/styles.js';
export { gnuIndxbib } from './indxbib.js';
export { gnuLkbib, gnuLookbib } from './lookup.js';
export { gnuRefer } from './refer.js';
