//! What the editor's second WebAssembly module does. That is fetched when first needed and runs
//! in workers, so that it neither slows the first visit nor holds up the page.

mod files;

use crate::messages::{Call, Request, decode, encode};

/// A reply, or the reason for a refusal.
type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// Gives the encoded reply to an encoded request.
pub fn answer(request: &[u8]) -> Vec<u8> {
    match decode(request) {
        Ok(Request::Open(call)) => reply(call, files::open),
        Ok(Request::Export(call)) => reply(call, files::export),
        Ok(Request::Tidy(call)) => reply(call, files::tidy),
        Err(cause) => encode(&Err::<(), _>(cause)),
    }
}

fn reply<C: Call>(call: C, handle: fn(C) -> Outcome<C::Reply>) -> Vec<u8> {
    encode(&handle(call).map_err(|cause| cause.to_string()))
}
