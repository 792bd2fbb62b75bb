Red [tests: [main accepts "1+2" "(1-2.5)+3" rejects "1+" "(1"]]

main: [term any [["+" | "-"] term]]

; A number, or a sum in brackets.
term: [some digit opt ["." some digit] | "(" main ")"]
