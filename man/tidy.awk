# Mends lowdown's man(7) output where mandoc objects to it, or where a reader could not copy from it.

function replace(text, old, new,    at, done) {
  done = ""
  while ((at = index(text, old)) > 0) {
    done = done substr(text, 1, at - 1) new
    text = substr(text, at + length(old))
  }
  return done text
}

# Formatters turn plain hyphens and apostrophes into typographic ones, which no shell accepts.
function literal(text) {
  return replace(replace(replace(text, "\\-", "-"), "-", "\\-"), "'", "\\(aq")
}

function wrap(text,    words, count, i, line) {
  count = split(text, words, " ")
  line = words[1]
  for (i = 2; i <= count; i++) {
    if (length(line) + length(words[i]) < 72) {
      line = line " " words[i]
    } else {
      print line
      line = (words[i] ~ /^(\.|T})/ ? "\\&" : "") words[i]
    }
  }
  print line
}

/^\.S[HS]$/ { getline title; $0 = $0 " " title }
{ follows_heading = heading; heading = /^\.S[HS]/ }
follows_heading && /^\.[LP]P$/ { next }

/^\.EX/, /^\.EE/ { print (/^\./ ? $0 : literal($0)); next }
/^\.TS/ { table = 1 }
/^\.TE/ { table = 0 }

{
  # Code is bold, as is usual in manuals, and a link to another page's Markdown means nothing here.
  gsub(/\\fC|\\f\(CR|\\f\[CR\]/, "\\fB")
  gsub(/\\f\(CB/, "\\fB")
  gsub(/ <\\fI[^ ]*\.md(#[^ ]*)?\\f[RP]>/, "")
  if (table) $0 = replace($0, "\\e|", "|")
  if (/^\./ || (table && /^(T}|tab\()/)) print
  else wrap(literal($0))
}
