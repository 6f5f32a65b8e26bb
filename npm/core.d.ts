// The module that wasm-bindgen writes, as far as package/index.js relies on it.

declare module "*/core.js" {
  export default function instantiate(options: { module_or_path?: string | URL | BufferSource }): Promise<unknown>;
  export function shipped(): string[];

  export class Language {
    static shipped(name: string): Language;
    static load(text: string): Language;
    facts(): object;
    begin(): Session;
  }

  export class Session {
    static open(text: string): Session;
    language(): Language;
    text(): string;
    apply(edits: string): unknown;
    verdict(): string;
    colour(id: string): string | undefined;
    analysis(): { colours: [string, string][] };
    prompts(id: string | undefined): unknown;
    fixes(problem: number): unknown;
    free(): void;
  }
}
