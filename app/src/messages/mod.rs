//! What the page asks of the worker, and what the worker replies. Both are built from these types.
//!
//! A new call is a struct in one of these modules and a line in the list below. The compiler then
//! asks for its arm in [`crate::worker::answer`].

pub mod advice;
pub mod drawing;
pub mod editing;
pub mod files;
pub mod inspecting;
pub mod running;
pub mod showing;
pub mod translating;

mod snapshot;

use diagrammar_core::inspect;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub use snapshot::Snapshot;

/// A request that knows the type of its reply.
pub trait Call: Into<Request> + 'static {
    /// What the worker gives back, unless it refuses.
    type Reply: Serialize + DeserializeOwned;
}

macro_rules! calls {
    ($($module:ident::$call:ident => $reply:ty,)*) => {
        /// Any call.
        #[derive(Serialize, Deserialize)]
        pub enum Request {
            $($call($module::$call),)*
        }

        $(impl From<$module::$call> for Request {
            fn from(call: $module::$call) -> Self {
                Self::$call(call)
            }
        }

        impl Call for $module::$call {
            type Reply = $reply;
        })*
    };
}

calls! {
    files::Open => files::Opened,
    files::Export => files::Exported,
    files::Tidy => Snapshot,

    translating::Translate => translating::Translated,

    running::CheckRunnable => running::Runnable,
    running::ReadWord => running::Reading,
    running::SendEvents => running::Charted,
    running::Fire => running::Marked,

    editing::Check => editing::Checked,
    editing::Complete => Vec<editing::Completion>,
    editing::Explain => Option<editing::Explanation>,
    editing::FindDeclaration => Option<editing::Range>,
    editing::Rewrite => String,
    editing::AddProduction => editing::Added,
    editing::Adopt => editing::Adopted,
    editing::ListStarts => Vec<editing::Start>,

    showing::ShowTerminals => Vec<showing::Look>,
    showing::ShowProductions => showing::Productions,
    showing::ShowSentence => showing::Sample,
    showing::ShowDisproof => Option<showing::Disproof>,

    inspecting::InspectTrees => inspect::Trees,
    inspecting::InspectAlternatives => inspect::Alternatives,
    inspecting::InspectSteps => inspect::Steps,
    inspecting::InspectTables => inspect::TablesView,
}

/// The bytes of a request, or of a `Result` of a reply and the words of a refusal.
pub fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).expect("every message has a known length")
}

/// Reads what [`encode`] wrote. That fails only if page and worker are of different releases.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let cause = "The editor was updated while this page was open. Reload the page.";
    postcard::from_bytes(bytes).map_err(|_| cause.to_owned())
}
