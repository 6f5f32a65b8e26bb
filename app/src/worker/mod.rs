//! What the editor's second WebAssembly module does. That is fetched when first needed and runs
//! in workers, so that it neither slows the first visit nor holds up the page.

mod files;
mod outcome;
mod running;
mod translating;
mod workbench;

use outcome::Outcome;
use workbench::{adopt, editing, inspecting, showing, starts};

use crate::messages::{Call, Request, decode, encode};

/// Gives the encoded reply to an encoded request.
pub fn answer(request: &[u8]) -> Vec<u8> {
    decode(request).map_or_else(|cause| encode(&Err::<(), _>(cause)), dispatch)
}

fn dispatch(request: Request) -> Vec<u8> {
    match request {
        Request::Open(call) => reply(call, files::open),
        Request::Export(call) => reply(call, files::export),
        Request::Tidy(call) => reply(call, files::tidy),

        Request::Translate(call) => reply(call, translating::translate),

        Request::CheckRunnable(call) => reply(call, running::check),
        Request::ReadWord(call) => reply(call, running::read_word),
        Request::SendEvents(call) => reply(call, running::send_events),
        Request::Fire(call) => reply(call, running::fire),

        Request::Check(call) => reply(call, editing::check),
        Request::Complete(call) => reply(call, editing::complete),
        Request::Explain(call) => reply(call, editing::explain),
        Request::FindDeclaration(call) => reply(call, editing::find_declaration),
        Request::Rewrite(call) => reply(call, editing::rewrite),
        Request::AddProduction(call) => reply(call, editing::add_production),
        Request::Adopt(call) => reply(call, adopt::adopt),
        Request::ListStarts(call) => reply(call, starts::list),

        Request::ShowTerminals(call) => reply(call, showing::terminals),
        Request::ShowProductions(call) => reply(call, showing::productions),
        Request::ShowSentence(call) => reply(call, showing::sentence),
        Request::ShowDisproof(call) => reply(call, showing::disproof),

        Request::InspectTrees(call) => reply(call, inspecting::trees),
        Request::InspectAlternatives(call) => reply(call, inspecting::alternatives),
        Request::InspectSteps(call) => reply(call, inspecting::steps),
        Request::InspectTables(call) => reply(call, inspecting::tables),
    }
}

fn reply<C: Call>(call: C, handle: fn(C) -> Outcome<C::Reply>) -> Vec<u8> {
    encode(&handle(call).map_err(|cause| cause.to_string()))
}
