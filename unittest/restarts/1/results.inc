write_dump all custom end.txt id type mol q d_mark xu yu zu vx vy vz fx modify format float %.17g header no
print "$(step) $(time) $(pe) $(vol) $(ecouple) $(count(ends)) $(count(low)) $(f_time[1]) $(f_time[2]) $(f_time[3]) $(f_time[4])" append end.txt
print "$(f_time[5]) $(f_time[6]) $(f_time[7]) $(f_layers[1][3]) $(f_histo[1][2]) $(f_delays[3][3]) $(ave(f_series))" append end.txt
