# Values as bytes, to and from wire.py.

TYPES <- c(null = 0, logical = 1, integer = 2, double = 3, text = 4, list = 5, named_list = 6)

# NULL once Python has closed the pipe.
decode <- function(input) {
  header <- read_integers(input, 2)
  if (length(header) < 2) return(NULL)
  n <- header[2]
  switch(names(TYPES)[match(header[1], TYPES)],
    null = NULL,
    logical = as.logical(read_integers(input, n)),
    integer = read_integers(input, n),
    double = read_doubles(input, read_integers(input, n)),
    text = read_texts(input, n),
    list = read_list(input, n),
    named_list = {
      labels <- read_texts(input, n)
      structure(read_list(input, n), names = labels)
    }
  )
}

read_integers <- function(input, n) readBin(input, "integer", n, size = 4, endian = "little")

read_list <- function(input, n) lapply(seq_len(n), function(i) decode(input))

read_doubles <- function(input, shape) {
  values <- readBin(input, "double", prod(shape), endian = "little")
  if (length(shape) > 1) array(values, shape) else values
}

read_texts <- function(input, n) {
  sizes <- read_integers(input, n)
  texts <- vapply(sizes, function(size) rawToChar(readBin(input, "raw", size)), "")
  # Elsewhere they stay plain bytes, which still name the right files.
  if (n > 0 && l10n_info()[["UTF-8"]]) Encoding(texts) <- "UTF-8"
  texts
}

encode <- function(value) {
  if (is.null(value)) return(integer_bytes(TYPES[["null"]], 0))
  if (is.character(value)) return(c(integer_bytes(TYPES[["text"]]), text_bytes(value)))
  if (is.list(value)) {
    parts <- unlist(lapply(value, encode), use.names = FALSE)
    return(c(integer_bytes(TYPES[["named_list"]]), text_bytes(names(value)), parts))
  }
  shape <- if (is.null(dim(value))) length(value) else dim(value)
  numbers <- writeBin(as.double(value), raw(), endian = "little")
  c(integer_bytes(TYPES[["double"]], length(shape), shape), numbers)
}

integer_bytes <- function(...) writeBin(as.integer(c(...)), raw(), size = 4, endian = "little")

text_bytes <- function(texts) {
  bytes <- lapply(as.character(texts), function(text) {
    charToRaw(if (Encoding(text) == "latin1") enc2utf8(text) else text)
  })
  c(integer_bytes(length(bytes), lengths(bytes)), unlist(bytes))
}
