import { Markup } from '../charts/markup.js';
import { FAINT, GREY, INK, LOSS, MUTED } from '../charts/palette.js';

export const STYLE = new Markup(`
body { margin: 0; background: #fff; color: ${INK}; font: 16px/1.5 Helvetica, Arial, sans-serif; }
main { max-width: 1000px; margin: 0 auto; padding: 28px 16px 64px; overflow-wrap: anywhere; }
h1 { margin: 0 0 12px; font-size: 15px; font-weight: normal; color: ${MUTED}; }
h2 { margin: 44px 0 10px; padding-top: 16px; border-top: 1px solid ${FAINT}; font-size: 21px; line-height: 1.25; }
h3 { margin: 20px 0 6px; font-size: 16px; }
p { margin: 8px 0; }
.verdict { margin-bottom: 12px; padding: 10px 20px; border-left: 5px solid ${GREY}; background: #f5f7f9; }
.verdict.passed { border-color: #007a59; background: #eef8f4; }
.verdict.failed { border-color: ${LOSS}; background: #fdf2ea; }
.finding { font-size: 21px; line-height: 1.35; }
.note { color: ${MUTED}; font-size: 14px; }
.charts { display: grid; grid-template-columns: 1fr 1fr; gap: 28px 40px; margin: 20px 0; }
figure { min-width: 0; margin: 0; break-inside: avoid; }
.tall { grid-row: span 2; }
figure > svg { display: block; width: 100%; max-width: 520px; height: auto; }
figcaption { color: ${MUTED}; font-size: 12px; }
.scroll { margin: 12px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 15px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 0 6px 18px; border-bottom: 1px solid ${FAINT}; text-align: right; white-space: nowrap; }
th:first-child { position: sticky; left: 0; padding: 6px 6px 6px 0; background: #fff; text-align: left; }
thead th { color: ${MUTED}; font-size: 13px; font-weight: normal; }
tbody th span.name { display: inline-block; width: max-content; max-width: 38vw; white-space: normal; }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 7px; border-radius: 2px; }
.items { margin: 8px 0; padding: 0; list-style: none; }
.items li { margin: 0 0 12px; }
summary { margin-bottom: 12px; color: ${MUTED}; cursor: pointer; }
.command { display: block; margin-top: 3px; padding: 6px 10px; background: #f5f7f9; font-size: 13px;
  white-space: pre-wrap; user-select: all; }
.command span { display: inline-block; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 3px 20px; margin: 8px 0; font-size: 15px; }
dt { color: ${MUTED}; }
dd { margin: 0; }
@media (max-width: 760px) {
  .charts { grid-template-columns: 1fr; }
  .finding { font-size: 18px; }
  .verdict { padding: 6px 14px; }
  table { font-size: 14px; }
}
`);
