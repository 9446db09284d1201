/** The empty page that the workbench draws in, and its own style. */
import { PAGE_STYLE } from '../style.ts';

export const WORKBENCH_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>pathwise</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="workbench.css">
<script type="module" src="workbench.js"></script>
<body><noscript>The workbench needs JavaScript.</noscript></body>
</html>
`;

export const WORKBENCH_STYLE = `${PAGE_STYLE}
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid #2b7bb0; outline-offset: 1px; }
input, select, textarea, button { color: inherit; font: inherit; }
input, select, textarea { width: 100%; padding: 5px 8px; border: 1px solid #b9c2cc; border-radius: 4px; background: #fff; }
textarea { font: 12px/1.4 ui-monospace, Consolas, monospace; white-space: pre; resize: vertical; }
[aria-invalid="true"] { border-color: var(--loss); }
button, .button { padding: 5px 12px; border: 1px solid #b9c2cc; border-radius: 4px; background: #fff; cursor: pointer; white-space: nowrap; }
button:hover, .button:hover { border-color: var(--main); }
button:disabled { opacity: 0.45; cursor: default; }
button.primary { border-color: var(--main); color: #fff; background: var(--main); font-weight: 600; }
.button { position: relative; }
.button input { position: absolute; inset: 0; padding: 0; opacity: 0; cursor: pointer; }
.button:focus-within { outline: 2px solid #2b7bb0; }
summary { color: var(--main); cursor: pointer; font-size: 13px; }

nav { display: flex; align-items: center; gap: 4px; height: 46px; padding: 0 20px; background: var(--main); }
nav .brand { margin-right: 28px; color: #fff; font-size: 16px; }
nav a { padding: 11px 16px; border-block: 2px solid transparent; color: #d6e3ef; text-decoration: none; }
nav a[aria-current="page"] { border-bottom-color: #e09f3e; color: #fff; font-weight: 600; }
nav a:focus-visible { outline-color: #fff; outline-offset: -4px; }

.desk { display: grid; grid-template-columns: 330px minmax(0, 1fr); min-height: calc(100vh - 46px); }
.desk:has(.editor[open]) { grid-template-columns: 440px minmax(0, 1fr); }
.inputs { display: flex; flex-direction: column; gap: 13px; padding: 18px 20px; border-right: 1px solid var(--line); background: var(--wash); }
.field > label { display: block; margin-bottom: 3px; font-size: 13px; font-weight: 600; }
.field.dragging { outline: 2px dashed var(--main); outline-offset: 4px; }
.inputs details .field { margin-top: 8px; }
.editor { margin-top: 3px; }
.row { display: flex; gap: 6px; }
.row select { min-width: 0; text-overflow: ellipsis; }
.error { margin: 4px 0 0; color: var(--loss); font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere; }

.output { max-width: 1240px; padding: 16px 28px 40px; }
.output header { display: flex; flex-wrap: wrap; align-items: start; gap: 8px; }
.output header div { flex: 1; }
.output h1 { font-size: 22px; }
.status { display: flex; align-items: center; gap: 12px; min-height: 34px; color: var(--soft); font-size: 13px; }
.status progress { width: 200px; accent-color: var(--main); }
.status button { padding-block: 2px; }
.status + * > :first-child { margin-top: 0; }
.stale { opacity: 0.4; }
.output details { margin: 8px 0; }
.output details footer { margin-top: 0; border: 0; }
.quotes input { width: 76px; padding: 1px 6px; text-align: right; }
.quotes td, .quotes th { padding-block: 3px; white-space: nowrap; }
.quotes .chosen { background: #e9f0f7; }
.quotes .chosen th { font-weight: 600; }
@media (max-width: 860px) { .desk, .desk:has(.editor[open]) { grid-template-columns: minmax(0, 1fr); } }
`;
