/** Carbide end mills in collet chucks, with mild feeds for aluminium. The depths of cut allow a full slot. */
export const DEFAULT_LIBRARY = `number,name,diameter,flute length,depth of cut,shank diameter,stickout,holder diameter,holder length,spindle diameter,rpm,feed
1,16 mm,16,32,6,16,50,50,60,100,5000,1200
2,16 mm long,16,32,3,16,100,50,60,100,4000,800
3,10 mm,10,22,4,10,35,34,60,100,8000,1200
4,6 mm,6,13,2.5,6,24,28,60,100,10000,900
5,6 mm long,6,13,1,6,50,28,60,100,9000,600
6,3 mm,3,8,1,3,20,19,60,100,12000,500
7,2 mm,2,6,0.5,4,18,19,60,100,12000,300
`
