// Chosen pages of a finished PDF, for the preview. A point is a pixel.

#let (file, pages, width) = json(bytes(sys.inputs.content))
#for number in pages {
  page(width: width * 1pt, height: auto, margin: 0pt, image(file, page: number + 1, width: 100%))
}
