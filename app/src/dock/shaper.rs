//! A terminal on a stage, with handles for its size, its corners and its ports.

use diagrammar_core::workbench::{Terminal, TerminalPort};
use diagrammar_scene::kurbo::{Point, Size, Vec2};

use crate::messages::editing::Change;

pub const STAGE: Size = Size::new(440.0, 230.0);
/// The most of the stage that the node takes at first.
const ROOM: Size = Size::new(260.0, 140.0);
/// Sizes snap to so many pixels, and places to so many parts of the box.
const PIXELS: f64 = 4.0;
const PARTS: f64 = 20.0;
/// The size's handle stands off the box, to leave the corner to a port or a polygon.
const STAND_OFF: Vec2 = Vec2::new(14.0, 14.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Handle {
    Size,
    /// The middle of the side after a corner. Moving it makes a new corner.
    Side(usize),
    Corner(usize),
    Port(usize),
}

/// Handles change the terminal here as they move. [`Self::change`] then says how to write that.
#[derive(Clone, Debug)]
pub struct Shaper {
    pub terminal: Terminal,
    /// The size that it came with.
    pub drawn: [f64; 2],
    scale: f64,
    origin: Point,
}

fn snap(place: [f64; 2]) -> [f64; 2] {
    // Adding zero turns -0 into 0.
    place.map(|fraction| (fraction.clamp(0.0, 1.0) * PARTS).round() / PARTS + 0.0)
}

impl Shaper {
    pub fn new(terminal: Terminal) -> Self {
        let [width, height] = terminal.size;
        let scale = (ROOM.width / width).min(ROOM.height / height).min(3.0);
        let origin = ((STAGE - Size::new(width, height) * scale) / 2.0).to_vec2().to_point();
        Self { drawn: terminal.size, terminal, scale, origin }
    }

    /// Where a place that is given in fractions of the box is on the stage.
    pub fn on_stage(&self, [x, y]: [f64; 2]) -> Point {
        let [width, height] = self.terminal.size;
        self.origin + Vec2::new(x * width, y * height) * self.scale
    }

    /// A handle's place in fractions of the box, unless it is gone.
    fn fractions(&self, handle: Handle) -> Option<[f64; 2]> {
        let Terminal { corners, ports, .. } = &self.terminal;
        Some(match handle {
            Handle::Size => [1.0, 1.0],
            Handle::Side(index) => {
                let (from, to) = (corners.get(index)?, corners[(index + 1) % corners.len()]);
                [0, 1].map(|axis| from[axis].midpoint(to[axis]))
            }
            Handle::Corner(index) => *corners.get(index)?,
            // A port that is the whole outline waits in the middle until it is given a place.
            Handle::Port(index) => {
                let waiting = [(index + 1) as f64 / (ports.len() + 1) as f64, 0.5];
                ports.get(index)?.place.unwrap_or(snap(waiting))
            }
        })
    }

    pub fn place(&self, handle: Handle) -> Point {
        let place = self.on_stage(self.fractions(handle).unwrap_or_default());
        if handle == Handle::Size { place + STAND_OFF } else { place }
    }

    /// Moves a handle to a point of the stage. Returns the handle that is there now.
    pub fn drag(&mut self, handle: Handle, to: Point) -> Handle {
        let to = if handle == Handle::Size { to - STAND_OFF } else { to };
        let (pixels, [width, height]) = ((to - self.origin) / self.scale, self.terminal.size);
        self.put(handle, [pixels.x / width, pixels.y / height])
    }

    /// Moves a handle one notch, in the direction of an arrow key.
    pub fn nudge(&mut self, handle: Handle, [across, down]: [f64; 2]) {
        let ([width, height], is_round) = (self.terminal.size, self.terminal.shape == "circle");
        match (handle, self.fractions(handle)) {
            (Handle::Size, _) if is_round => self.resize([width + (across + down) * PIXELS; 2]),
            (Handle::Size, _) => self.resize([width + across * PIXELS, height + down * PIXELS]),
            (_, Some([x, y])) => _ = self.put(handle, [x + across / PARTS, y + down / PARTS]),
            (_, None) => {}
        }
    }

    fn put(&mut self, handle: Handle, place: [f64; 2]) -> Handle {
        let Terminal { corners, ports, size, .. } = &mut self.terminal;
        match handle {
            Handle::Size => {
                let size = [place[0] * size[0], place[1] * size[1]];
                self.resize(size);
            }
            Handle::Side(index) if index < corners.len() => {
                corners.insert(index + 1, snap(place));
                return Handle::Corner(index + 1);
            }
            Handle::Corner(index) if index < corners.len() => corners[index] = snap(place),
            Handle::Port(index) if index < ports.len() => ports[index].place = Some(snap(place)),
            _ => {}
        }
        handle
    }

    fn resize(&mut self, size: [f64; 2]) {
        let size = size.map(|side| ((side / PIXELS).round() * PIXELS).clamp(PIXELS, 2000.0));
        let is_round = self.terminal.shape == "circle";
        self.terminal.size = if is_round { [size[0].max(size[1]); 2] } else { size };
    }

    /// Removes a corner, if a polygon is left. Returns whether it did.
    pub fn remove(&mut self, handle: Handle) -> bool {
        let corners = &mut self.terminal.corners;
        match handle {
            Handle::Corner(index) if index < corners.len() && corners.len() > 3 => {
                corners.remove(index);
                true
            }
            _ => false,
        }
    }

    /// The change to the text that keeps what was done with this handle.
    pub fn change(&self, handle: Handle) -> Change {
        let terminal = &self.terminal;
        match handle {
            Handle::Size => set(terminal, "size", pair(terminal.size)),
            Handle::Side(_) | Handle::Corner(_) => {
                set(terminal, "shape", polygon(&terminal.corners))
            }
            Handle::Port(_) => set_ports(terminal),
        }
    }
}

fn pair([x, y]: [f64; 2]) -> String {
    format!("{x} {y}")
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The value of `shape` for a polygon.
pub fn polygon(corners: &[[f64; 2]]) -> String {
    format!("polygon {}", corners.iter().copied().map(pair).collect::<Vec<_>>().join(", "))
}

/// The change that gives one of a terminal's properties a value.
pub fn set(terminal: &Terminal, key: &str, value: String) -> Change {
    Change::Set { terminal: terminal.name.clone(), key: key.to_owned(), values: vec![value] }
}

/// The change that writes all of a terminal's ports as they are here.
pub fn set_ports(terminal: &Terminal) -> Change {
    let values = terminal.ports.iter().map(port).collect();
    Change::Set { terminal: terminal.name.clone(), key: "port".to_owned(), values }
}

fn port(TerminalPort { name, flow, place }: &TerminalPort) -> String {
    let is_word = name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let is_number =
        name.parse().is_ok_and(|n: u32| (1..1_000_000).contains(&n) && n.to_string() == *name);
    let name = if is_word || is_number { name.clone() } else { quoted(name) };
    let flow = Some(flow.clone()).filter(|flow| !flow.is_empty());
    let words = [Some(name), flow, place.map(|place| format!("at {}", pair(place)))];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use diagrammar_core::authoring::LanguageFile;
    use diagrammar_core::workbench::terminals;

    use super::*;

    fn shaper(properties: &str) -> Shaper {
        let text = format!(
            "terminals {{ t(AttachPoint:2) {{ {properties} }} }} non-terminals {{ S; }} rules {{ S -> t(_, _); }}"
        );
        Shaper::new(terminals(&LanguageFile::new(&text, &|_| None)).remove(0))
    }

    fn written(shaper: &Shaper, handle: Handle) -> Vec<String> {
        let Change::Set { values, .. } = shaper.change(handle) else { unreachable!() };
        values
    }

    #[test]
    fn one_drag_of_a_side_adds_one_corner() {
        let mut shaper = shaper("shape polygon 0 0, 1 0, 0.5 1;");
        assert!(!shaper.remove(Handle::Corner(0)));
        let handle = shaper.drag(Handle::Side(1), shaper.on_stage([0.8, 0.5]));
        shaper.drag(handle, shaper.on_stage([1.7, 0.71]));
        assert_eq!(written(&shaper, handle), ["polygon 0 0, 1 0, 1 0.7, 0.5 1"]);
        assert!(shaper.remove(Handle::Corner(0)));
        assert_eq!(written(&shaper, handle), ["polygon 1 0, 1 0.7, 0.5 1"]);
    }

    #[test]
    fn sizes_snap_and_a_circle_stays_round() {
        let mut plain = shaper("size 100 60;");
        plain.drag(Handle::Size, plain.on_stage([1.21, -1.0]) + STAND_OFF);
        assert_eq!(written(&plain, Handle::Size), ["120 4"]);
        let mut circle = shaper("shape circle; size 40 40;");
        circle.nudge(Handle::Size, [0.0, -1.0]);
        assert_eq!(written(&circle, Handle::Size), ["36 36"]);
    }

    #[test]
    fn ports_are_written_as_the_notation_reads_them() {
        let mut shaper = shaper(r#"port entry in; port "a \"b\"" out at 0 0.5;"#);
        shaper.nudge(Handle::Port(1), [-1.0, -1.0]);
        assert_eq!(written(&shaper, Handle::Port(1)), ["entry in", r#""a \"b\"" out at 0 0.45"#]);
    }
}
