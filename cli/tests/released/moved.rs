//! What moved to a crate of its own is the same under both names, so the two can be mixed.

macro_rules! same {
    ($old:ty, $new:ty) => {
        const _: fn($old) -> $new = |value| value;
    };
}

same!(diagrammar_formats::NamedLanguage, diagrammar_catalog::NamedLanguage);
same!(diagrammar_formats::labels::Trigger<'static>, diagrammar_labels::Trigger<'static>);
same!(diagrammar_formats::Switched, diagrammar_switch::Switched);
same!(diagrammar_formats::Span, diagrammar_translate::Span);
same!(diagrammar_formats::Target, diagrammar_translate::Target);
same!(diagrammar_formats::Translation, diagrammar_translate::Translation);
same!(diagrammar_formats::Untranslated, diagrammar_translate::Untranslated);
