//! A diagram as a bitmap, which the browser paints from the SVG export.

use js_sys::{Array, Object, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, ClipboardItem, HtmlImageElement, OffscreenCanvas, OffscreenCanvasRenderingContext2d, Url,
};

use super::browser;

/// A bitmap has this many pixels to one of the canvas, if browsers' limits allow.
const DENSITY: f64 = 2.0;
const LONGEST_SIDE: f64 = 16_000.0;
const MOST_PIXELS: f64 = 64_000_000.0;

async fn load(svg: &str) -> Result<HtmlImageElement, JsValue> {
    let file = browser::blob(svg, "image/svg+xml");
    let (image, url) = (HtmlImageElement::new()?, Url::create_object_url_with_blob(&file)?);
    image.set_src(&url);
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&url)?;
    decoded.map(|_| image)
}

/// The PNG of an SVG file, and a note if it had to be shrunk.
pub(crate) async fn paint(svg: &str) -> Result<(Blob, Option<String>), JsValue> {
    let image = load(svg).await?;
    let [width, height] = [image.natural_width(), image.natural_height()].map(f64::from);
    let scale =
        DENSITY.min(LONGEST_SIDE / width.max(height)).min((MOST_PIXELS / (width * height)).sqrt());
    let (width, height) = (width * scale, height * scale);
    let bitmap = OffscreenCanvas::new(width.ceil() as u32, height.ceil() as u32)?;
    let context = bitmap.get_context("2d")?.ok_or("The browser has no room for the bitmap.")?;
    let context: OffscreenCanvasRenderingContext2d = context.unchecked_into();
    context.set_fill_style_str("white");
    context.fill_rect(0.0, 0.0, width.ceil(), height.ceil());
    context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, width, height)?;
    let note = (scale < 1.0).then(|| {
        let percent =
            js_sys::Number::from(scale * 100.0).to_precision(2).unwrap_or_else(|_| "0".into());
        format!("It was shrunk to {percent}% to fit a bitmap. SVG keeps all the detail.")
    });
    Ok((JsFuture::from(bitmap.convert_to_blob()?).await?.unchecked_into(), note))
}

/// Claims the clipboard at once, while the user's click still counts, for a PNG that is to come.
pub(crate) fn copy(png: &Promise) -> Result<JsFuture, JsValue> {
    let parts = Object::new();
    Reflect::set(&parts, &"image/png".into(), png)?;
    let item = ClipboardItem::new_with_record_from_str_to_blob_promise(&parts)?;
    Ok(browser::clipboard()?.write(&Array::of1(&item)).into())
}
