//! The words that language files use for looks. The readers and the printer share them.

use super::{EndOrder, Fill, LabelPlace, PortFlow, Role, Shape};
use crate::diagram::Route;
pub(crate) use crate::diagram::{HEADS, LINES};

type Words<T> = &'static [(&'static str, T)];

pub(crate) const ROLES: Words<Role> = &[
    ("edge", Role::Edge),
    ("wire", Role::Wire),
    ("container", Role::Container),
    ("frame", Role::Frame),
];

pub(crate) const SHAPES: Words<Shape> = &[
    ("rectangle", Shape::Rectangle),
    ("rounded", Shape::Rounded),
    ("stadium", Shape::Stadium),
    ("ellipse", Shape::Ellipse),
    ("circle", Shape::Circle),
    ("diamond", Shape::Diamond),
    ("parallelogram", Shape::Parallelogram),
    ("rails", Shape::Rails),
    ("folder", Shape::Folder),
    ("page", Shape::Page),
    ("wedge", Shape::Wedge),
];

pub(crate) const FILLS: Words<Fill> =
    &[("paper", Fill::Paper), ("solid", Fill::Solid), ("none", Fill::None)];

pub(crate) const LABEL_PLACES: Words<LabelPlace> = &[
    ("centre", LabelPlace::Centre),
    ("center", LabelPlace::Centre),
    ("top", LabelPlace::Top),
    ("bottom", LabelPlace::Bottom),
    ("below", LabelPlace::Below),
];

pub(crate) const ROUTES: Words<Route> =
    &[("straight", Route::Straight), ("curved", Route::Curved), ("orthogonal", Route::Orthogonal)];

/// For each axis that boxes may follow each other along, the lines that may then line up.
pub(crate) const ALIGNMENTS: [[&str; 3]; 2] =
    [["top", "centre", "bottom"], ["left", "centre", "right"]];

pub(crate) const END_ORDERS: Words<EndOrder> =
    &[("down", EndOrder::Down), ("right", EndOrder::Right)];

pub(crate) const ENDS: Words<Option<u8>> = &[("tail", Some(0)), ("head", Some(1)), ("end", None)];

pub(crate) const FLOWS: Words<PortFlow> = &[("in", PortFlow::In), ("out", PortFlow::Out)];
