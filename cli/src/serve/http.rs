//! Connections. They share one thread, so that no two saves overlap.

use std::convert::Infallible;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use diagrammar_core::limits;
use http_body_util::{BodyExt as _, Full, Limited};
use hyper::body::{Body as _, Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::task::{LocalSet, spawn_local};

use super::routes::{Refusal, Routes};

/// Answers requests until the process ends.
pub(super) fn serve(listener: std::net::TcpListener, routes: Routes) -> io::Result<Infallible> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    LocalSet::new().block_on(&runtime, async {
        let (listener, routes) = (TcpListener::from_std(listener)?, Rc::new(routes));
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Out of file descriptors, until idle connections have timed out.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let routes = Rc::clone(&routes);
            spawn_local(async move {
                let service = service_fn(|request| async {
                    let answer = answer(&routes, request).await;
                    Ok::<_, Infallible>(answer.unwrap_or_else(Response::from).map(Full::new))
                });
                let mut builder = http1::Builder::new();
                // A connection that breaks concerns only its own browser.
                let stream = TokioIo::new(stream);
                let _ = builder.timer(TokioTimer::new()).serve_connection(stream, service).await;
            });
        }
    })
}

async fn answer(routes: &Routes, request: Request<Incoming>) -> Result<Response<Bytes>, Refusal> {
    let (head, body) = request.into_parts();
    routes.admit(&head)?;
    let too_large = || {
        let cause = format!("The diagram is over the limit of {} MiB.", limits::FILE_BYTES >> 20);
        Refusal(StatusCode::PAYLOAD_TOO_LARGE, cause)
    };
    if body.size_hint().lower() > limits::FILE_BYTES as u64 {
        return Err(too_large());
    }
    // Its other cause of failure is a broken connection, over which no answer arrives.
    let body = Limited::new(body, limits::FILE_BYTES).collect().await.map_err(|_| too_large())?;
    routes.answer(&head, &body.to_bytes())
}
