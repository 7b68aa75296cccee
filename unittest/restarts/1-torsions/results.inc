write_dump all custom end.txt id x y z vx vy vz modify format float %.12g header no
group gone id 4
delete_atoms group gone
set type bead dihedral stiff
print "$(pe:%.12g) $(dihedrals) $(impropers)" append end.txt
