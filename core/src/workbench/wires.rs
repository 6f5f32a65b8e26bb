//! The wires that make a net of some ports.

use crate::PortFlow;

/// Pairs that join all the ports, each from one that leads out to one that leads in if it can.
pub(super) fn wiring<T: Copy>(ports: &[(T, PortFlow)]) -> Vec<[T; 2]> {
    let first = |flow: PortFlow| ports.iter().position(|port| port.1 == flow);
    let last_other = || ports.iter().rposition(|port| port.1 != PortFlow::Out);
    let sink = first(PortFlow::In).or_else(last_other).unwrap_or(ports.len().saturating_sub(1));
    let source = first(PortFlow::Out).filter(|&it| it != sink).unwrap_or(usize::from(sink == 0));
    let wire = |index: usize| match ports[index] {
        (port, PortFlow::In) if index != source => [ports[source].0, port],
        (port, _) => [port, ports[sink].0],
    };
    (0..ports.len()).filter(|&index| index != sink).map(wire).collect()
}
