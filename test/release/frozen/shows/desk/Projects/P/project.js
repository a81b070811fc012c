export default (project) => {
  project.on('/python', (text) => project.send('/source/1/label', text));
  project.on('/dip', (level) => project.send('/source/hum/gain', level));
};
