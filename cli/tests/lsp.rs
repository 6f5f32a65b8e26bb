//! Drives `diagrammar lsp` over its standard streams, through a client library that shares no
//! code with the server and reads every answer into the protocol's own types.

use std::ops::ControlFlow;
use std::process::Stdio;

use async_lsp::lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, PublishDiagnostics,
};
use async_lsp::lsp_types::request::{self, Request};
use async_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, Position, Range};
use async_lsp::router::Router;
use async_lsp::{Error, ErrorCode, MainLoop, ServerSocket};
use futures::StreamExt as _;
use futures::channel::mpsc::{UnboundedReceiver, unbounded};
use serde_json::{Value, from_value, json, to_value};

const URI: &str = "file:///k%C3%A4se.mg";
/// The emoji is two UTF-16 units and four bytes. The `ä` is one unit and two bytes.
const TEXT: &str = "terminals { käse(AttachPoint); }\r
non-terminals { S; } /* two\r
lines */ relations { link(AttachPoint, AttachPoint); }\r
rules { link l; /* 🧀 */ S -> käse(l) käse(l); }";

struct Client {
    server: ServerSocket,
    published: UnboundedReceiver<Vec<Diagnostic>>,
}

impl Client {
    async fn ask<R: Request>(
        &self,
        line: u32,
        character: u32,
        mut params: Value,
    ) -> Result<Value, Error> {
        params["textDocument"] = json!({"uri": URI});
        params["position"] = json!({"line": line, "character": character});
        Ok(to_value(self.server.request::<R>(from_value(params).unwrap()).await?).unwrap())
    }

    async fn open(&mut self, uri: &str, language: &str, text: &str) -> Value {
        let params = json!({"textDocument": {"uri": uri, "languageId": language, "version": 1, "text": text}});
        self.server.notify::<DidOpenTextDocument>(from_value(params).unwrap()).unwrap();
        to_value(self.published.next().await.unwrap()).unwrap()
    }

    async fn change(&mut self, text: &str) -> Vec<Diagnostic> {
        let params =
            json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": [{"text": text}]});
        self.server.notify::<DidChangeTextDocument>(from_value(params).unwrap()).unwrap();
        self.published.next().await.unwrap()
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    to_value(Range::new(Position::new(line, start), Position::new(line, end))).unwrap()
}

fn column(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().clone()).collect()
}

/// Opens [`TEXT`], runs the script, and checks that the server then leaves cleanly.
fn session(snippets: bool, script: impl AsyncFnOnce(&mut Client)) {
    let mut command = async_process::Command::new(env!("CARGO_BIN_EXE_diagrammar"));
    let mut child = command
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .unwrap();
    let (sender, published) = unbounded();
    let (main_loop, server) = MainLoop::new_client(|_| {
        let mut router = Router::new(sender);
        router.notification::<PublishDiagnostics>(|sender, params| {
            sender.unbounded_send(params.diagnostics).unwrap();
            ControlFlow::Continue(())
        });
        router
    });
    let streams = main_loop.run_buffered(child.stdout.take().unwrap(), child.stdin.take().unwrap());
    let talk = async {
        let mut client = Client { server, published };
        let early = client.ask::<request::HoverRequest>(0, 0, json!({})).await;
        assert!(
            matches!(early, Err(Error::Response(it)) if it.code == ErrorCode::SERVER_NOT_INITIALIZED)
        );
        let completion = json!({"completion": {"completionItem": {"snippetSupport": snippets}}});
        let hello = json!({"capabilities": {"textDocument": completion}});
        let answer = client.ask::<request::Initialize>(0, 0, hello).await.unwrap();
        assert_eq!(
            answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"][10],
            "comment"
        );
        let opened =
            json!({"textDocument": {"uri": URI, "languageId": "mg", "version": 1, "text": TEXT}});
        client.server.notify::<DidOpenTextDocument>(from_value(opened).unwrap()).unwrap();
        assert_eq!(client.published.next().await.unwrap(), []);
        script(&mut client).await;
        client.server.request::<request::Shutdown>(()).await.unwrap();
        client.server.notify::<Exit>(()).unwrap();
        assert!(child.status().await.unwrap().success());
    };
    // The loop ends with an error when the server closes its output, as it must on exit.
    let (_, ()) = futures::executor::block_on(futures::future::join(streams, talk));
}

#[test]
fn names_are_found_and_renamed_at_utf_16_positions() {
    session(true, async |client| {
        let uses = [range(3, 30, 34), range(3, 38, 42)];
        let definition = client.ask::<request::GotoDefinition>(3, 31, json!({})).await.unwrap();
        assert_eq!(definition, json!({"uri": URI, "range": range(0, 12, 16)}));
        let context = json!({"context": {"includeDeclaration": false}});
        let references = client.ask::<request::References>(0, 12, context).await.unwrap();
        assert_eq!(column(&references, "/range"), uses);
        let hover = client.ask::<request::HoverRequest>(3, 41, json!({})).await.unwrap();
        assert_eq!(hover["range"], uses[1]);
        assert!(hover["contents"]["value"].as_str().unwrap().contains("käse(AttachPoint)"));

        assert_eq!(
            client.ask::<request::PrepareRenameRequest>(3, 30, json!({})).await.unwrap(),
            uses[0]
        );
        let renamed =
            client.ask::<request::Rename>(3, 30, json!({"newName": "brie"})).await.unwrap();
        assert_eq!(
            column(&renamed["changes"][URI], "/range"),
            [&[range(0, 12, 16)], &uses[..]].concat()
        );
        let refused = client.ask::<request::Rename>(3, 30, json!({"newName": "S"})).await;
        assert!(
            matches!(refused, Err(Error::Response(it)) if it.code == ErrorCode::REQUEST_FAILED)
        );
    });
}

#[test]
fn symbols_and_tokens_cover_the_file() {
    session(true, async |client| {
        let symbols = client.ask::<request::DocumentSymbolRequest>(0, 0, json!({})).await.unwrap();
        assert_eq!(column(&symbols, "/name"), ["käse", "S", "link", "l"]);
        let tokens =
            client.ask::<request::SemanticTokensFullRequest>(0, 0, json!({})).await.unwrap();
        let (mut line, mut start, mut comments) = (0, 0, Vec::new());
        for token in from_value::<Vec<u32>>(tokens["data"].clone()).unwrap().chunks(5) {
            (line, start) =
                (line + token[0], if token[0] == 0 { start + token[1] } else { token[1] });
            comments.extend((token[3] == 10).then(|| range(line, start, start + token[2])));
        }
        assert_eq!(comments, [range(1, 21, 27), range(2, 0, 8), range(3, 16, 24)]);
    });
}

#[test]
fn a_half_typed_file_gets_diagnostics_and_completions() {
    for snippets in [true, false] {
        session(snippets, async |client| {
            let diagnostics = client.change(&TEXT.replace("käse(l); }", "kä")).await;
            let unknown =
                diagnostics.iter().find(|it| it.message.contains("`kä` is not declared")).unwrap();
            assert_eq!(to_value(unknown.range).unwrap(), range(3, 38, 40));
            assert_eq!(unknown.severity, Some(DiagnosticSeverity::ERROR));

            let items = client.ask::<request::Completion>(3, 999, json!({})).await.unwrap();
            let inserted = if snippets { "käse(${1:_})" } else { "käse" };
            assert_eq!(
                items[0]["textEdit"],
                json!({"range": range(3, 38, 40), "newText": inserted})
            );

            let closed = json!({"textDocument": {"uri": URI}});
            client.server.notify::<DidCloseTextDocument>(from_value(closed).unwrap()).unwrap();
            assert_eq!(client.published.next().await.unwrap(), []);
            assert!(client.ask::<request::HoverRequest>(0, 0, json!({})).await.is_err());
        });
    }
}

#[test]
fn shipped_languages_in_both_notations_have_no_diagnostics() {
    session(true, async |client| {
        for file in diagrammar_languages::LANGUAGES {
            assert_eq!(client.change(file.text).await, [], "{}", file.name);
        }
    });
}

#[test]
fn a_language_with_too_many_table_states_is_told_so() {
    let terminals: String = (0..200).map(|number| format!("t{number}; ")).collect();
    let sides: Vec<String> = (0..200).map(|number| format!("t{number} ").repeat(60)).collect();
    let rules = format!("rules {{ S -> {}; }}", sides.join(" | "));
    let text = format!("terminals {{ {terminals} }} non-terminals {{ S; }} {rules}");
    session(true, async |client| {
        let [only] = &client.change(&text).await[..] else { panic!("one diagnostic") };
        assert!(only.message.contains("limit of 10000"), "{}", only.message);
        assert_eq!(only.severity, Some(DiagnosticSeverity::ERROR));
    });
}

#[test]
fn diagrams_get_the_problems_of_check_as_they_are_typed() {
    let guide = "# Guide\r\n\r\n```mermaid\r\nstateDiagram\r\n[*] --> a\r\nstate \"🧀 lost\" as lost\r\n%% diagrammar: statechart\r\n```\r\n";
    session(true, async |client| {
        let found = client.open(URI, "markdown", guide).await;
        assert_eq!(column(&found, "/code"), ["unconnected", "unreachable"]);
        assert_eq!(column(&found, "/range"), [range(5, 19, 23), range(5, 19, 23)]);
        assert_eq!(
            client.ask::<request::HoverRequest>(5, 20, json!({})).await.unwrap(),
            json!(null)
        );
        assert_eq!(client.change(&guide.replace("state \"🧀 lost\" as", "a -->")).await, []);

        let found = client.open("file:///a.gv", "plaintext", "digraph {\n  a [=];\n}").await;
        assert_eq!(column(&found, "/code"), ["unreadable"]);
        assert_eq!(column(&found, "/range"), [range(1, 2, 8)]);
        assert_eq!(client.open("file:///a.md", "markdown", "# No diagram").await, json!([]));
    });
}

#[cfg(unix)]
#[test]
fn diagrams_follow_the_settings() {
    let folder = tempfile::Builder::new().prefix("my docs").tempdir().unwrap();
    let uri = format!("file://{}/a.mmd", folder.path().display()).replace(' ', "%20");
    let set = |text: &str| std::fs::write(folder.path().join("diagrammar.toml"), text).unwrap();
    let text = "stateDiagram\n[*] --> a\nlost\n%% diagrammar: statechart";
    session(true, async |client| {
        set("levels = { unconnected = 'info', unreachable = 'off' }");
        assert_eq!(column(&client.open(&uri, "mermaid", text).await, "/severity"), [3]);
        set("exclude = ['*.mmd']");
        assert_eq!(client.open(&uri, "mermaid", text).await, json!([]));
        set("\nexclude = 1");
        let found = client.open(&uri, "mermaid", text).await;
        assert!(
            found[0]["message"].as_str().unwrap().contains("diagrammar.toml: Line 2:"),
            "{found}"
        );
    });
}

#[test]
fn faulty_json_is_answered_and_the_server_goes_on() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/lsp-half-emoji.txt");
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_diagrammar"));
    let ran = command.arg("lsp").stdin(std::fs::File::open(script).unwrap()).output().unwrap();
    let out = String::from_utf8(ran.stdout).unwrap();
    let body =
        |framed: &str| serde_json::from_str(framed.split_once("\r\n\r\n").unwrap().1).unwrap();
    let answers: Value = out.split("Content-Length").skip(1).map::<Value, _>(body).collect();
    assert_eq!(column(&answers, "/id"), [json!(1), json!(null), json!(2)]);
    assert_eq!(answers[1]["error"]["code"], -32700);
    assert!(ran.status.success());
}
