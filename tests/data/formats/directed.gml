graph [
  edge [ source 1 target 2 ]
  edge [ source 2 target 1 ]
  edge [ source 3 target 2 ]
  node [ id 1 label "Ann" ] node [ id 2 label "Bob" ]
  node [ id 3 label "Cy Young" ] node [ id 4 label "Di" ]
  directed 1
]
