//! Messages on standard input and output.
//!
//! lsp-server has a connection too, but that turns each answer into a tree of JSON values first. For the tokens of a long
//! file, the tree takes longer than scanning the file does.

use lsp_server::{ErrorCode, Message, RequestId, Response};
use lsp_types::notification::{Exit, Notification as _};
use serde::Serialize;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

/// The messages of the editor, up to `exit`, and the thread that reads them.
pub fn listen() -> (Receiver<Message>, JoinHandle<io::Result<()>>) {
    let (sender, receiver) = mpsc::channel::<Message>();
    let reader = thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = Message::read(&mut input)? {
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
    let write = || -> io::Result<()> {
        let mut body: Vec<u8> = format!(r#"{{"jsonrpc":"2.0","id":{},"result":"#, serde_json::to_string(id)?).into();
        serde_json::to_writer(&mut body, result)?;
        body.push(b'}');
        let mut output = io::stdout().lock();
        write!(output, "Content-Length: {}\r\n\r\n", body.len())?;
        output.write_all(&body)?;
        output.flush()
    };
    _ = write();
}
