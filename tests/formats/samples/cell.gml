# Invented
Creator "nobody"
graph [
  node [ id 0 label "Ada Lind" weight 2.5 graphics [ x 10 y 20 ] ]
  node [ id 1 label "Bo" weight 1 graphics [ x 50 y 20 ] ]
  node [ id 2 label "Cy" weight 1 graphics [ x 30 y 50 ] ]
  node [ id 3 label "Zo&#235;" weight 1 graphics [ x 30 y 90 ] ]
  node [ id 4 label "Ed" weight 1 graphics [ x 90 y 90 ] ]
  edge [ source 0 target 1 value 2 ]
  edge [ source 0 target 2 ]
  edge [ source 1 target 2 value 1.5 ]
  edge [ source 2 target 3 value 3 ]
]
