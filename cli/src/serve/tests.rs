//! The server over a real socket, with a stand-in for the editor. e2e/installed has the real one.

use std::fs;
use std::io::{Read as _, Write as _};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};

use diagrammar_core::{Diagram, limits};
use serde_json::Value;
use tempfile::TempDir;

use super::file::DiagramFile;
use super::http;
use super::routes::{Routes, Site};
use crate::input::Opening;

const SITE: Site = &[("/index.html", b"<head></head>"), ("/editor.wasm", b"module")];

fn diagram(label: &str) -> String {
    let node = format!(r#"{{"id": "p", "kind": "process", "label": "{label}", "mine": 1}}"#);
    let text = format!(r#"{{"diagrammar": 1, "language": "dfd", "nodes": [{node}]}}"#);
    Diagram::from_json(&text).unwrap().to_json()
}

struct Server {
    port: u16,
    route: String,
    path: PathBuf,
    folder: TempDir,
}

impl Server {
    fn of(contents: &str) -> Self {
        Self::after(|path| fs::write(path, contents).unwrap())
    }

    fn after(prepare: impl FnOnce(&Path)) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("shop.diagram.json");
        prepare(&path);
        let file = DiagramFile::open(&path, Opening::default().opener(true).unwrap()).unwrap();
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let (port, route) = (listener.local_addr().unwrap().port(), format!("/file/{}", file.id()));
        std::thread::spawn(move || http::serve(listener, Routes::new(SITE, port, Some(file))));
        Self { port, route, path, folder }
    }

    /// The status, and then the whole answer.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.write_all(format!("{head}Connection: close\r\n\r\n{body}").as_bytes()).unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer)
    }

    fn ask(&self, start: &str, fields: &str, body: &str) -> (u16, String) {
        self.send(&format!("{start} HTTP/1.1\r\nHost: 127.0.0.1:{}\r\n{fields}", self.port), body)
    }

    fn read(&self) -> Value {
        let (_, answer) = self.ask(&format!("GET {}", self.route), "", "");
        serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    fn put(&self, fields: &str, text: &str) -> u16 {
        let fields = format!("{fields}Content-Length: {}\r\n", text.len());
        self.ask(&format!("PUT {}", self.route), &fields, text).0
    }

    /// The field that makes a save one of the file as it is now.
    fn current(&self) -> String {
        format!("If-Match: \"{}\"\r\n", self.read()["version"])
    }

    fn on_disk(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }
}

#[test]
fn only_the_editor_and_the_one_file_are_served() {
    let server = Server::of(&diagram("One"));
    fs::write(server.folder.path().join("other.txt"), "private").unwrap();
    let (_, page) = server.ask("GET /", "", "");
    assert!(page.contains(&server.route) && page.contains("x-frame-options: DENY"), "{page}");
    assert!(!server.ask("GET /?embed", "", "").1.contains("x-frame-options"));
    assert!(server.ask("GET /editor.wasm", "", "").1.contains("application/wasm"));
    for path in ["/other.txt", "/../other.txt", "/file/../other.txt", "/file/1", "/file/"] {
        assert_eq!(server.ask(&format!("GET {path}"), "", "").0, 404, "{path}");
    }
    assert_eq!(server.ask("PUT /other.txt", "", "").0, 405);
    assert_eq!(server.ask(&format!("DELETE {}", server.route), "", "").0, 405);
}

#[test]
fn other_hosts_and_origins_are_refused() {
    let server = Server::of(&diagram("One"));
    let (port, route) = (server.port, &server.route);
    let status = |host: &str| server.send(&format!("GET {route} HTTP/1.1\r\n{host}"), "").0;
    assert_eq!(status(&format!("Host: localhost:{port}\r\n")), 200);
    for host in [format!("other.test:{port}"), format!("localhost.test:{port}"), "127.0.0.1".into()]
    {
        assert_eq!(status(&format!("Host: {host}\r\n")), 403, "{host}");
    }
    assert_eq!(status(""), 403);
    let from = |origin: &str| {
        server.put(&format!("{}Origin: {origin}\r\n", server.current()), &diagram("Two"))
    };
    for origin in ["http://other.test", "null", "http://127.0.0.1:1"] {
        assert_eq!(from(origin), 403, "{origin}");
    }
    assert_eq!(server.on_disk(), diagram("One"));
    assert_eq!(from(&format!("http://127.0.0.1:{port}")), 200);
}

#[test]
fn a_save_replaces_the_file_and_leaves_no_other() {
    for ending in ["\n", "\r\n"] {
        let server = Server::of(&diagram("One").replace('\n', ending));
        assert_eq!(server.put(&server.current(), &diagram("Two")), 200);
        assert_eq!(server.on_disk(), diagram("Two").replace('\n', ending));
        assert_eq!(fs::read_dir(server.folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_change_on_disk_is_noticed_and_never_overwritten() {
    let server = Server::of(&diagram("One"));
    let base = server.current();
    let poll =
        || server.ask(&format!("GET {}", server.route), &base.replace("If-", "If-None-"), "");
    assert_eq!(poll().0, 304);
    // Of the same length, and with the same time.
    let time = fs::metadata(&server.path).unwrap().modified().unwrap();
    fs::write(&server.path, diagram("Two")).unwrap();
    fs::File::options().write(true).open(&server.path).unwrap().set_modified(time).unwrap();
    assert!(poll().1.contains("Two"));
    assert_eq!(server.put(&base, &diagram("Mine")), 412);
    assert_eq!(server.put("", &diagram("Mine")), 428);
    assert_eq!(server.on_disk(), diagram("Two"));

    fs::remove_file(&server.path).unwrap();
    assert_eq!(server.put(&base, &diagram("Mine")), 412);
    assert_eq!(server.put(&server.current(), &diagram("Mine")), 200);
    assert_eq!(server.on_disk(), diagram("Mine"));
}

#[test]
fn only_a_diagram_file_is_written_and_only_over_one() {
    let server = Server::of(&diagram("One"));
    assert_eq!(server.put(&server.current(), "not a diagram"), 409);
    let too_long = format!("{}Content-Length: {}\r\n", server.current(), limits::FILE_BYTES + 1);
    assert_eq!(server.ask(&format!("PUT {}", server.route), &too_long, "").0, 413);
    assert_eq!(server.on_disk(), diagram("One"));
    for (other, field) in [("digraph { a -> b }", "foreign"), ("{\"diagrammar\": 1, <<<", "error")]
    {
        fs::write(&server.path, other).unwrap();
        assert!(server.read()[field].is_string());
        assert_eq!(server.put(&server.current(), &diagram("Two")), 409);
        assert_eq!(server.on_disk(), other);
    }
}

#[cfg(unix)]
#[test]
fn a_save_keeps_a_symbolic_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt as _, symlink};
    let server = Server::after(|path| {
        fs::write(path.with_file_name("real"), diagram("One")).unwrap();
        symlink("real", path).unwrap();
    });
    for (mode, label, status) in [(0o640, "Two", 200), (0o444, "Three", 500)] {
        fs::set_permissions(&server.path, fs::Permissions::from_mode(mode)).unwrap();
        assert_eq!(server.put(&server.current(), &diagram(label)), status);
        assert_eq!(fs::metadata(&server.path).unwrap().permissions().mode() & 0o777, mode);
        assert!(server.path.is_symlink());
        assert_eq!(server.on_disk(), diagram("Two"));
    }
}
