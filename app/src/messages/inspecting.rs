//! For the inspector. The replies are the core's own types.

use serde::{Deserialize, Serialize};

use super::snapshot::Snapshot;

/// A version of a stored diagram. The worker parses one that follows another as an edit.
#[derive(Serialize, Deserialize)]
pub struct Version {
    pub id: String,
    pub diagram: Snapshot,
}

#[derive(Serialize, Deserialize)]
pub struct InspectTrees(pub Version);

#[derive(Serialize, Deserialize)]
pub struct InspectAlternatives(pub Version);

#[derive(Serialize, Deserialize)]
pub struct InspectSteps(pub Version);

/// The tables of the language with this text.
#[derive(Serialize, Deserialize)]
pub struct InspectTables(pub String);
