// Shows the build's errors over the page. They are set as text, never as markup.
export {};

interface Diagnostic {
  message: string;
  file: string;
  line: number;
  column: number;
  hint: string;
  lineText?: string;
}

function add(parent: ParentNode, style: string, text = ""): HTMLElement {
  const element = document.createElement("div");
  element.style.cssText = style;
  element.textContent = text;
  parent.append(element);
  return element;
}

function show(diagnostics: Diagnostic[]): void {
  document.querySelector("smelt-overlay")?.remove();
  if (diagnostics.length === 0) return;
  const host = document.createElement("smelt-overlay");
  const sheet = add(
    host.attachShadow({ mode: "open" }),
    "all: initial; position: fixed; inset: 0; z-index: 2147483647; overflow: auto; padding: 40px;" +
      "background: #17171bf5; color: #eee; font: 14px/1.5 ui-monospace, monospace; white-space: pre-wrap",
  );
  sheet.role = "alert";
  add(sheet, "font-size: 18px", "The build failed. The page below is the last good one.");
  for (const d of diagnostics) {
    const entry = add(sheet, "margin-top: 24px; padding-left: 16px; border-left: 3px solid #ff7a7a");
    add(entry, "color: #8fd3ff", d.line ? `${d.file}:${d.line}:${d.column}` : d.file);
    add(entry, "color: #ff9c9c; font-weight: bold", d.message);
    if (d.lineText) add(entry, "margin: 8px 0; padding: 8px; background: #000", d.lineText);
    add(entry, "", d.hint);
  }
  document.documentElement.append(host);
}

// A browser allows few connections to one server, so a hidden tab gives up its own.
let events: EventSource | undefined;
function connect(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("/__smelt/events");
  events.onmessage = (event: MessageEvent<string>) => show(JSON.parse(event.data) as Diagnostic[]);
}
document.addEventListener("visibilitychange", connect);
connect();
