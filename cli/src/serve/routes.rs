//! What each request is answered with. No path in a request ever reaches the file system.

use diagrammar_core::Error;
use hyper::body::Bytes;
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::http::request::Parts;
use hyper::{Method, Response, StatusCode};

use super::file::{DiagramFile, Unsaved};
use crate::output;

/// Each file's path, from its first slash, and its bytes.
pub(super) type Site = &'static [(&'static str, &'static [u8])];

const JSON: &str = "application/json";
const SCRIPT: &str = "text/javascript";
const TEXT: &str = "text/plain; charset=utf-8";

pub(super) struct Refusal(pub(super) StatusCode, pub(super) String);

impl From<Refusal> for Response<Bytes> {
    fn from(Refusal(status, cause): Refusal) -> Self {
        response(status, TEXT, cause)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(StatusCode::INTERNAL_SERVER_ERROR, error.to_string())
    }
}

fn refuse<T>(status: StatusCode, cause: &str) -> Result<T, Refusal> {
    Err(Refusal(status, cause.to_owned()))
}

pub(super) struct Routes {
    site: Site,
    port: u16,
    /// With its route. That is different for each path, so that a tab left open from an earlier
    /// server cannot save into another file.
    file: Option<(String, DiagramFile)>,
}

impl Routes {
    pub(super) fn new(site: Site, port: u16, file: Option<DiagramFile>) -> Self {
        Self { site, port, file: file.map(|file| (format!("/file/{}", file.id()), file)) }
    }

    /// Refuses other sites' pages, and names that another site has pointed at this machine.
    pub(super) fn admit(&self, request: &Parts) -> Result<(), Refusal> {
        let host = field(request, header::HOST).unwrap_or_default();
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        if !["127.0.0.1", "localhost"].contains(&name) || port != self.port.to_string() {
            let cause = format!("The editor is served only as http://127.0.0.1:{}/.", self.port);
            return refuse(StatusCode::FORBIDDEN, &cause);
        }
        let own = format!("http://{host}");
        if request.headers.get_all(header::ORIGIN).iter().any(|origin| *origin != own) {
            return refuse(StatusCode::FORBIDDEN, "Only the editor's own page is answered.");
        }
        Ok(())
    }

    pub(super) fn answer(&self, request: &Parts, body: &[u8]) -> Result<Response<Bytes>, Refusal> {
        let path = request.uri.path();
        let file = self.file.as_ref().filter(|(route, _)| route == path).map(|(_, file)| file);
        let reading = matches!(request.method, Method::GET | Method::HEAD);
        match (file, path) {
            (Some(file), _) if reading => read(file, request),
            (Some(file), _) if request.method == Method::PUT => save(file, request, body),
            (None, _) if path.starts_with("/file/") => {
                refuse(StatusCode::NOT_FOUND, "The server on this port no longer has this file.")
            }
            _ if !reading => refuse(StatusCode::METHOD_NOT_ALLOWED, "This can only be read."),
            (_, "/" | "/index.html") => self.page(request),
            (_, "/service-worker.js") => {
                Ok(response(StatusCode::OK, SCRIPT, include_str!("last-service-worker.js")))
            }
            _ => Ok(response(StatusCode::OK, media_type(path), self.asset(path)?)),
        }
    }

    fn asset(&self, path: &str) -> Result<&'static [u8], Refusal> {
        match self.site.iter().find(|(name, _)| *name == path) {
            Some((_, bytes)) => Ok(bytes),
            None => refuse(StatusCode::NOT_FOUND, "The editor has no such file."),
        }
    }

    /// The page, with the mark that app/src/page/storage/served.rs looks for.
    fn page(&self, request: &Parts) -> Result<Response<Bytes>, Refusal> {
        let route = self.file.as_ref().map_or("", |(route, _)| route);
        let mark = format!(r#"<meta name="diagrammar-file" content="{route}" /></head>"#);
        let page = String::from_utf8_lossy(self.asset("/index.html")?).replace("</head>", &mark);
        let mut page = response(StatusCode::OK, "text/html; charset=utf-8", page);
        // Another site must not lay its own page over one that can change the file.
        if !request.uri.query().unwrap_or_default().split('&').any(|part| part == "embed") {
            page.headers_mut().insert(header::X_FRAME_OPTIONS, HeaderValue::from_static("DENY"));
        }
        Ok(page)
    }
}

fn read(file: &DiagramFile, request: &Parts) -> Result<Response<Bytes>, Refusal> {
    Ok(match file.read_unless(version(request, header::IF_NONE_MATCH))? {
        Some(reading) => response(StatusCode::OK, JSON, output::json_line(&reading)?),
        None => response(StatusCode::NOT_MODIFIED, JSON, ""),
    })
}

fn save(file: &DiagramFile, request: &Parts, body: &[u8]) -> Result<Response<Bytes>, Refusal> {
    let Some(base) = version(request, header::IF_MATCH) else {
        let cause = "A save must name the version that it replaces, in If-Match.";
        return refuse(StatusCode::PRECONDITION_REQUIRED, cause);
    };
    match file.save(base, body) {
        Ok(version) => Ok(response(StatusCode::OK, JSON, version.to_string())),
        Err(Unsaved::Changed) => {
            refuse(StatusCode::PRECONDITION_FAILED, "The file has changed on disk.")
        }
        Err(Unsaved::Refused(error)) => refuse(StatusCode::CONFLICT, &error.to_string()),
        Err(Unsaved::Failed(error)) => {
            output::remark(&error.to_string());
            Err(error.into())
        }
    }
}

fn field(request: &Parts, name: HeaderName) -> Option<&str> {
    request.headers.get(name)?.to_str().ok()
}

fn version(request: &Parts, name: HeaderName) -> Option<u64> {
    field(request, name)?.trim_matches('"').parse().ok()
}

fn response(
    status: StatusCode,
    media_type: &'static str,
    body: impl Into<Bytes>,
) -> Response<Bytes> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    for (name, value) in [
        ("content-type", media_type),
        ("cache-control", "no-store"),
        ("x-content-type-options", "nosniff"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn media_type(path: &str) -> &'static str {
    match path.rsplit('.').next().unwrap_or_default() {
        "css" => "text/css",
        "js" => SCRIPT,
        "json" => JSON,
        "png" => "image/png",
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        "webmanifest" => "application/manifest+json",
        _ => TEXT,
    }
}
