//! The language server for `.mg` and `.xpg` files. It only carries questions to
//! [`diagrammar_core::authoring`] and answers back.

mod answers;
mod document;

use std::collections::HashMap;
use std::io;

use diagrammar_core::Error;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::output::Status;
use document::Document;

#[derive(clap::Args)]
pub(crate) struct Lsp {
    /// Accepted because some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Default)]
struct Server {
    is_initialized: bool,
    is_shut_down: bool,
    understands_snippets: bool,
    documents: HashMap<String, Document>,
}

type Refusal = (ErrorCode, String);

impl Lsp {
    pub(crate) fn run(self) -> Result<Status, Error> {
        let broken =
            |error: io::Error| Error::new(format!("The connection to the editor broke: {error}."));
        let mut server = Server::default();
        while let Some(message) = Message::read(&mut io::stdin().lock()).map_err(broken)? {
            let reply: Option<Message> = match message {
                Message::Notification(it) if it.method == "exit" => break,
                Message::Notification(it) => server.notice(&it).map(Message::from),
                Message::Request(it) => Some(Message::from(match server.answer(&it) {
                    Ok(result) => Response::new_ok(it.id, result),
                    Err((code, message)) => Response::new_err(it.id, code as i32, message),
                })),
                Message::Response(_) => None,
            };
            if let Some(reply) = reply {
                reply.write(&mut io::stdout().lock()).map_err(broken)?;
            }
        }
        Ok(server.is_shut_down.into())
    }
}

impl Server {
    /// Takes in a change to a document, and gives its diagnostics.
    fn notice(&mut self, Notification { method, params }: &Notification) -> Option<Notification> {
        let uri = params["textDocument"]["uri"].as_str().filter(|_| self.is_initialized)?;
        let text = match &**method {
            "textDocument/didOpen" => Some(params["textDocument"]["text"].as_str()?),
            "textDocument/didChange" => {
                Some(params["contentChanges"].as_array()?.last()?["text"].as_str()?)
            }
            "textDocument/didClose" => None,
            _ => return None,
        };
        match text {
            Some(text) => self.documents.insert(uri.to_owned(), Document::new(uri, text)),
            None => self.documents.remove(uri),
        };
        let diagnostics = self.documents.get(uri).map(answers::diagnostics).unwrap_or_default();
        let mut published = json!({"uri": uri, "diagnostics": diagnostics});
        if let Some(version) = params["textDocument"].get("version") {
            published["version"] = version.clone();
        }
        Some(Notification::new("textDocument/publishDiagnostics".to_owned(), published))
    }

    fn answer(&mut self, Request { method, params, .. }: &Request) -> Result<Value, Refusal> {
        if self.is_shut_down {
            return Err((ErrorCode::InvalidRequest, "The server has been shut down.".to_owned()));
        }
        if method == "initialize" {
            let snippets = "/capabilities/textDocument/completion/completionItem/snippetSupport";
            self.understands_snippets = params.pointer(snippets) == Some(&Value::Bool(true));
            self.is_initialized = true;
            return Ok(answers::capabilities());
        }
        if !self.is_initialized {
            return Err((
                ErrorCode::ServerNotInitialized,
                "The server is not initialized.".to_owned(),
            ));
        }
        let invalid = |message: &str| (ErrorCode::InvalidParams, message.to_owned());
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let document =
            || self.documents.get(uri).ok_or_else(|| invalid("That document is not open."));
        let offset = || {
            document()?
                .offset(&params["position"])
                .ok_or_else(|| invalid("The request has no position."))
        };
        Ok(match &**method {
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/completion" => {
                answers::completions(document()?, offset()?, self.understands_snippets)
            }
            "textDocument/hover" => answers::hover(document()?, offset()?),
            "textDocument/definition" => answers::definition(document()?, offset()?),
            "textDocument/references" => answers::references(
                document()?,
                offset()?,
                params["context"]["includeDeclaration"] == true,
            ),
            "textDocument/prepareRename" => answers::name(document()?, offset()?),
            "textDocument/rename" => {
                let name = params["newName"].as_str().unwrap_or_default();
                answers::rename(document()?, offset()?, name)
                    .map_err(|error| (ErrorCode::RequestFailed, error.to_string()))?
            }
            "textDocument/documentSymbol" => answers::symbols(document()?),
            "textDocument/semanticTokens/full" => answers::semantic_tokens(document()?),
            _ => {
                return Err((
                    ErrorCode::MethodNotFound,
                    format!("The server does not answer {method:?}."),
                ));
            }
        })
    }
}
