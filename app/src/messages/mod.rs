//! What the page asks of the worker, and what the worker replies. Both are built from these types.
//!
//! A new call is a struct in one of these modules and a line in the list below. The compiler then
//! asks for its arm in [`crate::worker::answer`].

pub mod files;

use std::sync::Arc;

use diagrammar_core::{Diagram, Error, Language};
use diagrammar_formats::language_of;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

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

/// A diagram as it stood at one moment, in a form that is cheap to keep, to compare and to send.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot(Arc<str>);

impl Snapshot {
    pub fn of(diagram: &Diagram) -> Self {
        Self(diagram.to_json().into())
    }

    pub fn diagram(&self) -> Result<Diagram, Error> {
        Diagram::from_json(&self.0)
    }

    /// The diagram, with its language compiled.
    pub fn open(&self) -> Result<(Language, Diagram), Error> {
        let diagram = self.diagram()?;
        Ok((language_of(&diagram)?, diagram))
    }

    /// The diagram's file.
    pub fn file(&self) -> &str {
        &self.0
    }
}
