/** The named styles. Each is a block of commands, and docs/gnu.md shows them. */

export type GnuStyle = 'author-date' | 'numeric' | 'alpha';

export const GNU_STYLES: Readonly<Record<GnuStyle, string>> = {
  'author-date': `\
unicode
sort A+DT
label "(A3?A.n ' et al.':A2?A.n ' and ' A2.n:A.n|Q|E.n|T) <', '> (D.y|D|'n.d.') %a*"
short-label "<> (D.y|D|'n.d.') %a*"
date-as-label "(D.+y D.y|'n.d.') %a* D.-y"
bracket-label " (" ) "; "
no-label-in-reference
sort-adjacent-labels
move-punctuation
`,
  numeric: `\
accumulate
label %1
bracket-label " [" ] ", "
sort-adjacent-labels
abbreviate-label-ranges \\(en
move-punctuation
`,
  alpha: `\
unicode
sort .A+DT
label "(A2?A.n+1 A2.n+1 (A5?A3.n+1 '+':A3.n+1 A4.n+1):(A.n|Q|E.n|T)+3) D.y-2 %a*"
bracket-label " [" ] ", "
sort-adjacent-labels
move-punctuation
`,
};
