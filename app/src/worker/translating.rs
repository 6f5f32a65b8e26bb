//! Translates, and cuts the result down to what a page can show.

use diagrammar_formats::{NamedLanguage, Span, Untranslated, language_of, targets};

use super::outcome::Outcome;
use crate::messages::drawing::Drawing;
use crate::messages::translating::{Obstacle, Preview, Remark, Translate, Translated, Translation};

/// The page is not asked to show more than this. Copying and downloading take all.
const MOST_LINES: usize = 5_000;
const MOST_BYTES: usize = 1 << 20;
const MOST_PICTURED: usize = 2_000;

pub(super) fn translate(Translate { diagram, wanted }: Translate) -> Outcome<Translated> {
    let diagram = diagram.diagram()?;
    let targets = targets(&NamedLanguage::of(&diagram)?);
    let target = targets.iter().find(|it| Some(&it.name) == wanted.as_ref()).or(targets.first());
    let result = match target.map(|it| diagrammar_formats::translate(&diagram, &it.name)) {
        Some(Ok(made)) => {
            let preview = match made.diagram {
                Some(diagram) if diagram.len() > MOST_PICTURED => Preview::TooLargeToPicture,
                Some(diagram) => Preview::Picture(Drawing::of(&diagram, &language_of(&diagram)?)),
                None => preview(&made.text, made.spans),
            };
            Ok(Translation { text: made.text, preview, warnings: Remark::list(&made.warnings) })
        }
        Some(Err(Untranslated::Rejected(errors))) => Err(Obstacle::Errors(Remark::list(&errors))),
        Some(Err(refusal)) => Err(Obstacle::Refusal(refusal.to_string())),
        None => Err(Obstacle::NoTargets),
    };
    Ok(Translated { target: target.cloned(), targets, result })
}

fn preview(text: &str, spans: Vec<Span>) -> Preview {
    let end = text.match_indices('\n').nth(MOST_LINES - 1).map_or(text.len(), |(at, _)| at + 1);
    let end = text.floor_char_boundary(end.min(MOST_BYTES));
    let (mut stretches, mut at) = (Vec::new(), 0);
    for span in spans.into_iter().take_while(|span| span.range.end <= end) {
        stretches.push((text[at..span.range.start].to_owned(), None));
        at = span.range.end;
        stretches.push((text[span.range].to_owned(), Some(span.symbol)));
    }
    stretches.push((text[at..end].to_owned(), None));
    Preview::Text { stretches, is_cut: end < text.len() }
}
