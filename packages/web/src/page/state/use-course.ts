import { createContext } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Course, FIRST_COURSE, loadCourse } from "../../practice/language.ts";

export const CourseContext = createContext<Course>(FIRST_COURSE);

/** The last course stays until the next has loaded, and for good if that cannot be had offline. */
export function useCourse(model: string, accent?: string): Course {
  const [course, setCourse] = useState(FIRST_COURSE);
  useEffect(() => {
    let wanted = true;
    loadCourse(model, accent).then(
      (loaded) => wanted && setCourse((current) => (current.tag === loaded.tag ? current : loaded)),
      () => {},
    );
    return () => {
      wanted = false;
    };
  }, [model, accent]);
  return course;
}
