//! Messages on a stream. The library's own reader cannot tell a faulty message, after which the
//! next can be read, from a faulty header, after which it cannot.

use std::io::{self, BufRead, Read as _, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// The next message, or else the response that refuses it. `None` at the end of the stream.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Value>>> {
    let mut length = None;
    loop {
        let mut header = String::new();
        if input.read_line(&mut header)? == 0 {
            return Ok(None);
        }
        match header.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse().ok();
            }
            None if header.trim().is_empty() => break,
            _ => {}
        }
    }
    let length = length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(serde_json::from_slice(&body).map_err(|_| refusal(&body))))
}

fn refusal(body: &[u8]) -> Value {
    let (id, code, message) = match serde_json::from_slice::<Value>(body) {
        Ok(value) => {
            let id = value.get("id").filter(|id| id.is_string() || id.is_number()).cloned();
            (id, ErrorCode::InvalidRequest, "This is not a message of the protocol.".to_owned())
        }
        Err(error) => (None, ErrorCode::ParseError, format!("The JSON is faulty: {error}.")),
    };
    json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": message}})
}

/// Writes a response that may have no id, which the library's type cannot hold.
pub(super) fn write(output: &mut impl Write, response: &Value) -> io::Result<()> {
    let text = response.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    output.flush()
}
