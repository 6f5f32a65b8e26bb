// The modules that wasm-bindgen writes into dist/.

declare module "*/diagrammar-app.js" {
  export default function init(): Promise<unknown>;
  export function watch(listener: (version: number, dragging: boolean) => void): void;
  export function diagram_text(): string;
  export function diagram_name(): string;
  export function language_text(): string;
  export function selected_ids(): string[];
  export function select_ids(ids: string[], reveal: boolean): void;
  export function zoom_to_fit(): void;
  export function open_text(name: string, text: string): void;
  export function replace_text(text: string, again: boolean): void;
  export function mention(text: string): void;
  export function open_id(): string;
}

declare module "*/diagrammar-worker.js" {
  export default function init(): Promise<unknown>;
}
