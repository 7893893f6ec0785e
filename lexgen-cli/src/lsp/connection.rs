//! Messages on standard input and output.
//!
//! lsp-server has a connection too, but that turns each answer into a tree of JSON values first. For the tokens of a long
//! file, the tree takes longer than scanning the file does.

use super::framing::{self, Unreadable};
use lsp_server::{ErrorCode, Message, RequestId, Response};
use lsp_types::notification::{Exit, Notification as _};
use serde::Serialize;
use serde_json::json;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

/// The messages of the editor, up to `exit`, and the thread that reads them.
pub fn listen() -> (Receiver<Message>, JoinHandle<io::Result<()>>) {
    let (sender, receiver) = mpsc::channel::<Message>();
    let reader = thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(read) = framing::read(&mut input)? {
            let message = match read {
                Ok(message) => message,
                Err(Unreadable { id, code, reason }) => {
                    _ = answer(&id, "error", &json!({"code": code as i32, "message": reason}));
                    continue;
                }
            };
            let is_last = is_exit(&message);
            if sender.send(message).is_err() || is_last {
                break;
            }
        }
        Ok(())
    });
    (receiver, reader)
}

pub fn is_exit(message: &Message) -> bool {
    matches!(message, Message::Notification(it) if it.method == Exit::METHOD)
}

/// If the editor has gone, the next attempt to receive ends the server.
pub fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}

/// Answers a request with an error.
pub fn refuse(id: RequestId, code: ErrorCode, reason: String) {
    send(Response::new_err(id, code as i32, reason));
}

/// Answers a request with its result.
pub fn respond(id: &RequestId, result: &impl Serialize) {
    _ = answer(id, "result", result);
}

fn answer(id: &impl Serialize, field: &str, content: &impl Serialize) -> io::Result<()> {
    let mut body: Vec<u8> = format!(r#"{{"jsonrpc":"2.0","id":{},"{field}":"#, serde_json::to_string(id)?).into();
    serde_json::to_writer(&mut body, content)?;
    body.push(b'}');
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n", body.len())?;
    output.write_all(&body)?;
    output.flush()
}
