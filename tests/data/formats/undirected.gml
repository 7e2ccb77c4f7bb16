Creator "a program"
graph
[
  # a comment
  node [ id 0 label "Ann" office 1 graphics [ x 1.0 y 2.0 ] ]
  node [ label "Bob" id 1 office 1 ]
  node [ id 2 label "Cy&#32;Young" office 2 ]
  node [ id 7 label "Di" office 2 ]
  edge [ source 0 target 1 ]
  edge [ target 1 source 2 value 1 ]
]
