//! The editor at the other end, and the addresses by which it knows files.

use super::connection::send;
use lsp_server::{Message, Notification, Request};
use lsp_types::notification::{self, PublishDiagnostics, ShowMessage};
use lsp_types::request::{Request as _, SemanticTokensRefresh};
use lsp_types::{ClientCapabilities, Diagnostic, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri};
use std::path::{Path, PathBuf};
use std::sync::mpsc::Receiver;

pub struct Client {
    pub messages: Receiver<Message>,
    can_refresh: bool,
    /// How many requests it has been sent.
    requests: i32,
}

impl Client {
    pub fn new(messages: Receiver<Message>, capabilities: ClientCapabilities) -> Self {
        let can_refresh = capabilities.workspace.and_then(|it| it.semantic_tokens?.refresh_support).unwrap_or(false);
        Self { messages, can_refresh, requests: 0 }
    }

    fn notify<N: notification::Notification>(&self, parameters: N::Params) {
        send(Notification::new(N::METHOD.to_owned(), parameters));
    }

    pub fn publish(&self, uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri.clone(), diagnostics, version));
    }

    pub fn warn(&self, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
    }

    /// Tells it to ask for all semantic tokens again.
    pub fn refresh(&mut self) {
        if self.can_refresh {
            self.requests += 1;
            send(Request::new(self.requests.into(), SemanticTokensRefresh::METHOD.to_owned(), ()));
        }
    }
}

pub fn path_of(uri: &Uri) -> PathBuf {
    let path = uri.path().as_estr().decode().into_string_lossy();
    // On Windows it reads `/C:/...`.
    PathBuf::from(path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path))
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let path =
        if cfg!(windows) { format!("/{}", path.to_str()?.replace('\\', "/")) } else { path.to_str()?.to_owned() };
    let encoded = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!("file://{}", path.bytes().map(encoded).collect::<String>()).parse().ok()
}
