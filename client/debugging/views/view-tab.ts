import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { FromPage, PageSize, ToPage } from '../../webviews/messages';

export interface TabKind {
  viewType: string;
  title: string;
  /** The name of its script in dist/webviews. */
  page: string;
}

export interface TabListener {
  received(message: FromPage, tab: ViewTab): void;
  /** It was shown, hidden, moved or resized. */
  changed(): void;
}

function pageHtml(webview: vscode.Webview, folder: vscode.Uri, { page, title }: TabKind): string {
  const nonce = randomBytes(16).toString('base64');
  const address = (name: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(folder, name));
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>${title}</title>
    <link rel="stylesheet" nonce="${nonce}" href="${address('views.page.css')}">
  </head>
  <body><script nonce="${nonce}" src="${address(`${page}.page.js`)}"></script></body>
</html>`;
}

/** A page in an editor tab. `Arrangement` says where. */
export class ViewTab implements vscode.WebviewPanelSerializer {
  /** As the page last gave it. */
  size?: PageSize;
  private readonly folder: vscode.Uri;
  private panel?: vscode.WebviewPanel;
  private isReady = false;
  /** What to tell the page once it has loaded. */
  private greeting?: ToPage;

  constructor(
    readonly kind: TabKind,
    extensionUri: vscode.Uri,
    private readonly listener: TabListener,
  ) {
    this.folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webviews');
  }

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  get isActive(): boolean {
    return this.panel?.active ?? false;
  }

  get column(): number | undefined {
    return this.panel?.viewColumn;
  }

  is({ input }: vscode.Tab): boolean {
    // VS Code puts a prefix of its own before the type.
    return input instanceof vscode.TabInputWebview && input.viewType.endsWith(this.kind.viewType);
  }

  /** Opens the tab in that group, or moves it there, and brings it forward. */
  showIn(viewColumn: number): void {
    if (this.panel) return this.panel.reveal(viewColumn, true);
    const { viewType, title } = this.kind;
    const options = { retainContextWhenHidden: true };
    this.adopt(vscode.window.createWebviewPanel(viewType, title, { viewColumn, preserveFocus: true }, options));
  }

  bringForward(): void {
    this.panel?.reveal(undefined, true);
  }

  /** Gives it the keyboard, and its page the message. */
  focus(greeting: ToPage): void {
    this.panel?.reveal(undefined, false);
    if (this.isReady) this.post(greeting);
    else this.greeting = greeting;
  }

  post(message: ToPage): void {
    if (this.isReady) void this.panel?.webview.postMessage(message);
  }

  /** Tells whether there was a tab. After a reload, VS Code hands one back only once it is shown, but it can be closed. */
  async close(): Promise<boolean> {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs.filter((tab) => this.is(tab)));
    return tabs.length > 0 && vscode.window.tabGroups.close(tabs, true);
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    if (this.panel) panel.dispose();
    else this.adopt(panel);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.folder] };
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.onDidChangeViewState(() => this.listener.changed());
    panel.onDidDispose(() => {
      this.panel = this.size = undefined;
      this.isReady = false;
      this.listener.changed();
    });
    panel.webview.html = pageHtml(panel.webview, this.folder, this.kind);
  }

  /** A page loads again when its tab is moved to another window. */
  private receive(message: FromPage): void {
    if (message.type === 'resized') {
      this.size = message.size;
      return this.listener.changed();
    }
    if (message.type === 'ready') this.isReady = true;
    this.listener.received(message, this);
    if (message.type !== 'ready') return;
    if (this.greeting) this.post(this.greeting);
    this.greeting = undefined;
  }
}
