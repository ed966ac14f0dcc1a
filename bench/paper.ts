/** `npm run paper`: repeats the measurements of Lesk's 1978 paper. docs/HISTORY.md discusses them. */
import { paperReport, repeatPaper } from './paper-report.js';

process.stdout.write(paperReport(repeatPaper()));
