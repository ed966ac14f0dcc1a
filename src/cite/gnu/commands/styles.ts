/** The named styles. Each is a block of commands, run before the other options and the document. */

export type GnuStyle = 'author-date' | 'numeric' | 'alpha';

/** Arden, Arden and Beck, or Arden et al.; or else a body, the editors or the title. */
const NAMES = "A3?A.n ' et al.':A2?A.n ' and ' A2.n:A.n|Q|(E3?E.n ' et al.':E2?E.n ' and ' E2.n:E.n)|T";

export const GNU_STYLES: Readonly<Record<GnuStyle, string>> = {
  'author-date': `\
unicode
sort A+DT
substitute-authors
label "(${NAMES}) <', '> (D.y|D|'n.d.') %a*"
short-label "<> (D.y|D|'n.d.') %a*"
narrative-label "${NAMES}"
locators
date-as-label "(D.+y D.y|'n.d.') %a* D.-y"
bracket-label " (" ) "; "
no-label-in-reference
sort-adjacent-labels
move-punctuation
clear-fields
`,
  numeric: `\
accumulate
label %1
narrative-label "${NAMES}"
locators
bracket-label " [" ] ", "
sort-adjacent-labels
abbreviate-label-ranges \\(en
move-punctuation
clear-fields
`,
  alpha: `\
unicode
sort .A+DT
substitute-authors
label "(A2?A.n+1 A2.n+1 (A5?A3.n+1 '+':A3.n+1 A4.n+1):(A.n|Q|E.n|T)+3) D.y-2 %a*"
narrative-label "${NAMES}"
locators
bracket-label " [" ] ", "
sort-adjacent-labels
move-punctuation
clear-fields
`,
};

export function isGnuStyle(name: string): name is GnuStyle {
  return Object.hasOwn(GNU_STYLES, name);
}

/** What a CSL style needs of the commands. Its narrative has names of its own, so any label serves to turn @ on. */
export function cslCommands(isRaised: boolean): string {
  return `accumulate; narrative-label A; locators; ${isRaised ? 'no-' : ''}move-punctuation`;
}
