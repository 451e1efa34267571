const STYLE = `
:root { color-scheme: light dark; --rule: #8884; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 1140px; margin: 0 auto; padding: 24px 20px 48px; }
h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 36px 0 12px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); font-size: 19px; }
h3 { margin: 20px 0 8px; font-size: 15px; }
svg, img { max-width: 100%; height: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 20px 4px 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
td, figcaption { overflow-wrap: anywhere; }
@media (min-width: 800px) { td:first-child { white-space: nowrap; } .list td:nth-child(2) { min-width: 14em; } }
.numbers :is(td, th):not(:first-child) { text-align: right; }
.grid { display: grid; gap: 16px; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); }
.worst { grid-template-columns: repeat(auto-fill, minmax(min(240px, 45%), 1fr)); }
.beside { display: flex; flex-wrap: wrap; gap: 16px 56px; align-items: start; }
figure { margin: 0; padding: 12px; border: 1px solid var(--rule); border-radius: 6px; text-align: center; }
figure img { width: 100%; aspect-ratio: 1; object-fit: contain; }
.quiet { opacity: 0.7; }`;

/** One page that needs no other file and runs no script. `title` and `body` are markup. */
export function htmlPage(title: string, body: string[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}: harmonic-remesh report</title>
<style>${STYLE}
</style>
${body.filter(Boolean).join('\n')}
</html>
`;
}
