words ; counts the words of a sentence, and lists them in order
 new count,i,text,word
 set text="the quick fox and the slow dog and the cat"
 for i=1:1:$length(text," ") do
 . set word=$piece(text," ",i)
 . set count(word)=$get(count(word))+1
 set word=""
 for  set word=$order(count(word)) quit:word=""  write word,?8,count(word),!
 quit
