export const STYLE = `
body { margin: 0 auto; max-width: 1180px; padding: 8px 24px 64px; color: #1b1b1b; background: #fff;
  font: 15px/1.45 system-ui, Helvetica, Arial, sans-serif; }
body[aria-busy="true"] { cursor: progress; }
body[aria-busy="true"] :is(#chart, #table) { opacity: 0.5; }
h1 { font-size: 26px; overflow-wrap: anywhere; }
h2 { font-size: 18px; margin: 32px 0 10px; }
p { margin: 6px 0; }
#findings p { max-width: 62em; }
#findings p:first-child { font-size: 18px; }
.notice { border-left: 4px solid #e69f00; background: #fdf6e6; padding: 6px 12px; }
.notice.failure { border-color: #b33a00; background: #fdeee6; }
.caption { color: #484848; font-size: 13px; margin: 10px 0; }
#filters { position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 8px 18px; align-items: center;
  margin-top: 20px; padding: 10px 12px; background: #f1f4f7; border-radius: 4px; }
select, button { font: inherit; max-width: 22em; }
.scroll { overflow: auto; max-height: 560px; }
#chart { overflow-x: auto; margin-top: 10px; }
#chart svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 9px; text-align: left; vertical-align: top; white-space: nowrap; }
#failures td, #provenance td { white-space: normal; }
thead th { position: sticky; top: 0; background: #fff; box-shadow: inset 0 -1.5px #1b1b1b; white-space: normal; vertical-align: bottom; }
th[scope="rowgroup"] { padding-top: 10px; font-style: italic; font-weight: normal; border-bottom: 1px solid #ccc; }
tbody tr:hover { background: #f1f4f7; }
.number { text-align: right; }
#failures .scroll { max-height: 240px; }
#jobs .scroll { max-height: none; }
#jobs th button { all: unset; cursor: pointer; }
#jobs th button:focus-visible { outline: 2px solid #0072b2; }
th[aria-sort="ascending"] button::after { content: " ↑" !important; }
th[aria-sort="descending"] button::after { content: " ↓" !important; }
tr.failed { background: #fdeee6; }
`;
