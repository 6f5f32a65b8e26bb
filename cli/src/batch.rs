//! Works through many files on all cores, and hands back the results in order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal as _, Write as _};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// As much as the main thread has on Linux, so that a file behaves the same alone or in company.
const STACK_BYTES: usize = 8 << 20;

/// Calls `work` on each item, and `deliver` on each result, until that fails.
pub(crate) fn in_order<T: Sync, R: Send, E>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let workers = if items.len() > 1 { cores.min(items.len()) } else { 0 };
    let next = AtomicUsize::new(0);
    let (next, work) = (&next, &work);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let spawn = |sender: mpsc::Sender<(usize, R)>| {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if items.get(index).is_none_or(|item| sender.send((index, work(item))).is_err())
                    {
                        break;
                    }
                }
            })
        };
        let started = std::iter::repeat_n(sender, workers).flat_map(spawn).count();
        if started == 0 {
            return items.iter().map(work).try_for_each(deliver);
        }
        let (mut waiting, mut delivered) = (BTreeMap::new(), 0);
        let mut shown = Progress::show(0, items.len());
        for (done, (index, result)) in (1..).zip(receiver) {
            drop(shown);
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&delivered) {
                deliver(result)?;
                delivered += 1;
            }
            shown = Progress::show(done, items.len());
        }
        Ok(())
    })
}

/// A line on the terminal, which is wiped when this is dropped.
struct Progress;

impl Progress {
    fn show(done: usize, total: usize) -> Option<Self> {
        io::stderr().is_terminal().then(|| {
            let _ = write!(io::stderr(), "Checked {done} of {total} files");
            Self
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
}
