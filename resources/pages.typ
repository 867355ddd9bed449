// Chosen pages of finished PDFs, for the preview. A point is a pixel.

#let (pages, width) = json(bytes(sys.inputs.content))
#for (file, number) in pages {
  page(width: width * 1pt, height: auto, margin: 0pt, image(file, page: number + 1, width: 100%))
}
